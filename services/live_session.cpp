#include "services/live_session.h"

#include <chrono>
#include <thread>

namespace scenesound::core {

namespace {

EngineSettings madeLive(EngineSettings settings, const DeviceSettings& device)
{
    settings.goLive(device.latency);
    return settings;
}

} // namespace

LiveSession::LiveSession(const std::filesystem::path& scene, const EngineSettings& settings,
                         const DeviceSettings& device, const std::filesystem::path& recording,
                         Diagnostics& diagnostics)
    : duration_(settings.duration),
      engine_(scene.empty() ? std::nullopt : std::optional(scene), madeLive(settings, device),
              Output::Device, device, diagnostics)
{
    if (!recording.empty()) {
        const Mixer& mixer = engine_.mixer();
        recording_.emplace(recording, static_cast<int>(mixer.format().rate), mixer.channels());
    }
}

void LiveSession::run(const std::function<bool()>& goesOn)
{
    engine_.played().setWanted(recording_.has_value());
    try {
        stepUntilStopped(goesOn);
    } catch (...) {
        finishRecording();
        throw;
    }
    finishRecording();
}

void LiveSession::stepUntilStopped(const std::function<bool()>& goesOn)
{
    using WallClock = std::chrono::steady_clock;
    constexpr std::chrono::milliseconds interval{5};

    const WallClock::time_point start = WallClock::now();
    while (!(duration_ && engine_.time() >= *duration_) && goesOn()) {
        const WallClock::time_point now = WallClock::now();
        engine_.advanceTo(std::chrono::duration<double>(now - start).count());
        engine_.reportTrouble();
        record();
        std::this_thread::sleep_until(now + interval);
    }
}

void LiveSession::record()
{
    for (const PlayedSound::Piece& piece : engine_.played().take()) {
        recording_->write(piece.interleaved);
    }
}

void LiveSession::finishRecording()
{
    if (recording_) {
        record();
        engine_.played().setWanted(false);
        recording_->finish();
    }
}

} // namespace scenesound::core
