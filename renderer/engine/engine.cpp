#include "renderer/engine/engine.h"

#include "renderer/output/live_output.h"

#include <algorithm>
#include <cmath>

namespace scenesound {
namespace {

/// In seconds: how far the scene runs ahead of the audio thread, to ride out its own stalls.
constexpr double sceneLead = 0.5;

/// In seconds: the length of a world in which nothing ever plays. An empty file would puzzle.
constexpr double lengthOfSilence = 1;

/// An event that comes after the limit moves it on, so that its effect is heard.
std::optional<double> loopLimitFor(const EngineSettings& settings)
{
    std::optional<double> limit = settings.loopLimit;
    for (const EventRequest& event : settings.world.events) {
        if (limit && event.time >= *settings.loopLimit) {
            limit = std::max(*limit, event.time + *settings.loopLimit);
        }
    }
    return limit;
}

} // namespace

Engine::Engine(const std::filesystem::path& file, const EngineSettings& settings,
               Diagnostics& diagnostics)
    : format_(settings.native.format), loopLimit_(loopLimitFor(settings)),
      renderer_(settings.native), world_(file, settings.world, diagnostics, &renderer_),
      outlook_(world_), block_(mixer().samplesPerBlock())
{
    if (settings.duration) {
        length_ = std::llround(*settings.duration * format_.rate);
    } else if (outlook_.hasFallenSilent()) {
        length_ = std::llround(lengthOfSilence * format_.rate);
        ending_ = Ending::NothingPlays;
    }
}

std::span<const float> Engine::render()
{
    const auto frames = static_cast<std::int64_t>(format_.frames);
    const auto latency = static_cast<std::int64_t>(mixer().latency());

    std::int64_t first = 0; // Of the block, in the frames of the result.
    do {
        const std::int64_t block = mixer().renderedBlocks();
        first = block * frames - latency;
        planAhead(block + 1);
        if (length_ && std::max<std::int64_t>(first, 0) >= *length_) {
            return {};
        }
        mixer().render(block_);
    } while (first + frames <= 0);

    const std::int64_t skipped = std::max<std::int64_t>(-first, 0);
    const std::int64_t end = length_ ? std::min(frames, *length_ - first) : frames;
    const std::size_t channels = mixer().channels().size();
    return std::span(block_).subspan(static_cast<std::size_t>(skipped) * channels,
                                     static_cast<std::size_t>(end - skipped) * channels);
}

void Engine::play(AudioDevice& device, const std::function<bool()>& shouldStop)
{
    const std::int64_t lead = LiveOutput::blocksInFirstBurst(format_, device) +
                              std::llround(std::ceil(sceneLead / format_.duration()));
    planAhead(lead);
    world_.media().waitForStreams();

    LiveOutput output(mixer(), device);
    const auto passOnEnd = [&] {
        if (length_) {
            output.endAt(*length_ + static_cast<std::int64_t>(mixer().latency()));
        }
    };
    passOnEnd();
    output.start();

    while (!output.hasEnded()) {
        passOnEnd();
        if (shouldStop()) {
            output.fadeOut();
        }

        // A block at a time, so that a scene that cannot keep up can still be stopped.
        if (renderer_.plannedBlocks() < mixer().renderedBlocks() + lead) {
            planAhead(renderer_.plannedBlocks() + 1);
        } else {
            std::this_thread::sleep_for(std::chrono::milliseconds(10));
        }
    }

    Diagnostics& diagnostics = world_.scene().diagnostics();
    if (device.underruns() > 0) {
        diagnostics.warn({}, "the sound device ran dry " + std::to_string(device.underruns()) +
                                 " times; a larger --latency or a smaller --max-voices may help");
    }
    if (mixer().unplannedBlocks() > 0) {
        diagnostics.warn({}, "the scene could not keep up; some changes were heard late");
    }
}

void Engine::planAhead(std::int64_t blocks)
{
    while (renderer_.plannedBlocks() < blocks) {
        world_.advanceTo(format_.startOf(++steps_));
        if (!length_) {
            lookForEnd();
        }
    }
}

void Engine::lookForEnd()
{
    const std::int64_t planned =
        renderer_.plannedBlocks() * static_cast<std::int64_t>(format_.frames);
    const std::int64_t limit = loopLimit_ ? std::llround(*loopLimit_ * format_.rate) : 0;

    if (outlook_.hasFallenSilent() && !renderer_.isRingingOut() && planned > 0) {
        length_ = planned;
        ending_ = Ending::LastSoundArrived;
    } else if (loopLimit_ && planned >= limit && outlook_.isEndless()) {
        const bool isFirstChance = planned - limit < static_cast<std::int64_t>(format_.frames);
        length_ = isFirstChance ? limit : planned;
        ending_ = Ending::LoopLimit;
    }
}

} // namespace scenesound
