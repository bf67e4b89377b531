#include "renderer/media/microphone.h"

#include "renderer/media/generated_clips.h"
#include "renderer/output/openal_context.h"
#include "scenegraph/diagnostics.h"

#include <atomic>
#include <thread>

namespace scenesound::core {

namespace {

constexpr std::int64_t captureRate = 48000;
constexpr std::int64_t captureRingFrames = 1 << 17;
constexpr std::chrono::milliseconds captureInterval{4};

/// In frames: how far a live reader keeps behind the device. The mixer reads in bursts, and the
/// device gives in bursts. When their clocks have drifted apart by much, the reader is set anew.
constexpr std::int64_t captureLag = captureRate * 60 / 1000;

class CapturedClip final : public Clip {
public:
    CapturedClip(OwnedAlDevice device, Pacing pacing)
        : Clip({captureRate, {Speaker::FrontCenter}, endlessFrames}), device_(std::move(device)),
          pacing_(pacing), ring_(captureRingFrames), piece_(captureRate / 4)
    {
        alcCaptureStart(device_.get());
        if (pacing == Pacing::RealTime) {
            worker_ = std::jthread([this](const std::stop_token& stop) {
                for (; !stop.stop_requested(); std::this_thread::sleep_for(captureInterval)) {
                    capture(std::ssize(piece_));
                }
            });
        }
    }

    [[nodiscard]] std::unique_ptr<ClipReader> openReader(std::int64_t /*first*/,
                                                         Direction /*direction*/) override
    {
        return std::make_unique<Reader>(*this);
    }

private:
    class Reader final : public ClipReader {
    public:
        explicit Reader(CapturedClip& clip) : clip_(clip) {}

        std::span<const float> read(std::size_t /*channel*/, std::int64_t first,
                                    std::span<float> buffer) noexcept override
        {
            const std::int64_t end = first + std::ssize(buffer);
            if (clip_.pacing_ == Pacing::Offline) {
                clip_.waitFor(end);
            } else if (const std::int64_t lag = clip_.captured_ - (end + offset_);
                       lag < 0 || lag > 3 * captureLag) {
                offset_ += lag - captureLag;
            }

            const std::int64_t captured = clip_.captured_;
            for (std::int64_t frame = first + offset_; float& sample : buffer) {
                sample = frame >= 0 && frame < captured ? clip_.slotOf(frame).load() : 0;
                ++frame;
            }
            return buffer;
        }

    private:
        CapturedClip& clip_;
        std::int64_t offset_ = 0;
    };

    std::atomic<float>& slotOf(std::int64_t frame)
    {
        return ring_[static_cast<std::size_t>(frame % captureRingFrames)];
    }

    /// Returns whether the device had anything.
    bool capture(std::int64_t limit)
    {
        ALCint ready = 0;
        alcGetIntegerv(device_.get(), ALC_CAPTURE_SAMPLES, 1, &ready);
        const std::int64_t count = std::min({std::int64_t{ready}, limit, std::ssize(piece_)});
        if (count <= 0) {
            return false;
        }

        alcCaptureSamples(device_.get(), piece_.data(), static_cast<ALCsizei>(count));
        std::int64_t frame = captured_;
        for (const std::int16_t sample : std::span(piece_).first(static_cast<std::size_t>(count))) {
            slotOf(frame++) = static_cast<float>(sample) / 32768;
        }
        captured_ = frame;
        return true;
    }

    /// A device that has given nothing for two seconds is given up.
    void waitFor(std::int64_t frames)
    {
        constexpr int mostIdleRounds = std::chrono::seconds(2) / captureInterval;
        while (captured_ < frames && idleRounds_ < mostIdleRounds) {
            idleRounds_ = capture(frames - captured_) ? 0 : idleRounds_ + 1;
            if (idleRounds_ > 0) {
                std::this_thread::sleep_for(captureInterval);
            }
        }
    }

    OwnedAlDevice device_;
    Pacing pacing_;
    std::vector<std::atomic<float>> ring_;
    std::atomic<std::int64_t> captured_ = 0;

    // The capturing thread's own.
    std::vector<std::int16_t> piece_;
    int idleRounds_ = 0;

    std::jthread worker_; ///< The last, so that it ends first.
};

} // namespace

std::shared_ptr<Clip> openCaptureDevice(const std::string& name, Pacing pacing)
{
    // A driver may take a name for a recipe that runs a program, so a scene can only pick one.
    bool isListed = name.empty();
    for (const char* listed = alcGetString(nullptr, ALC_CAPTURE_DEVICE_SPECIFIER);
         listed != nullptr && *listed != 0; listed += std::string_view(listed).size() + 1) {
        isListed = isListed || name == listed;
    }
    if (!isListed) {
        throw Error("there is no microphone named " + inQuotes(name));
    }

    OwnedAlDevice device(alcCaptureOpenDevice(name.empty() ? nullptr : name.c_str(), captureRate,
                                              AL_FORMAT_MONO16, captureRate / 2),
                         alcCaptureCloseDevice);
    if (!device) {
        throw Error("no microphone could be opened");
    }
    return std::make_shared<CapturedClip>(std::move(device), pacing);
}

} // namespace scenesound::core
