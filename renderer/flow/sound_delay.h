#pragma once

#include "renderer/dsp/aligned_buffer.h"
#include "renderer/dsp/resampler.h"
#include "renderer/flow/block.h"

namespace scenesound::core {

/// How a voice's delay, in seconds, runs over one block. At the share x of the block it is
/// end - change * (1 - x) - curvature * x * (1 - x).
///
/// With straight pieces alone, the pitch of a passing source would move in audible steps.
struct DelayCurve {
    double end = 0;
    double change = 0;
    double curvature = 0;
};

/// Ties a clip to the clock of emission.
struct MediaClock {
    double startTime = 0;
    double startFrame = 0;
    double framesPerSecond = 0; ///< The clip's rate times its pitch.

    [[nodiscard]] double frameAt(double time) const
    {
        return startFrame + (time - startTime) * framesPerSecond;
    }
};

/// The times of emission that one block of output plays.
struct EmissionSpan {
    double start = 0;
    double end = 0;
};

/// Room to work in, which all the voices of one thread share.
struct DelayScratch {
    explicit DelayScratch(const BlockFormat& format);

    /// The most frames that one block may need of a clip.
    static std::size_t longestRead(const BlockFormat& format);

    AlignedBuffer input;
    AlignedBuffer formerOutput;
};

/// Reads a channel at the time at which the sound left its source. That one mechanism gives travel
/// delay, Doppler shift, pitch and the change to the output's rate. Audio thread.
class SoundDelay {
public:
    SoundDelay(const MediaClock& clock, const DelayCurve& firstBlock);

    /// Takes the planned delay of a block, which is the next one unless the plan is late.
    void follow(const DelayCurve& curve) noexcept;

    /// The plan is for the delay to stay as it is.
    void hold() noexcept;

    /// Moves on by a block. Without a plan for it the delay drifts as it did, so that the pitch
    /// holds; it catches up gently once plans come again.
    EmissionSpan advance(double blockStart, double blockDuration, bool isPlanned) noexcept;

    [[nodiscard]] const MediaClock& clock() const { return clock_; }

    /// Fills `output` with the block that `advance` moved to. It must be aligned and padded.
    void read(ChannelStream& input, DelayScratch& scratch, std::span<float> output) noexcept;

    /// Asks the processor for the samples that the next block is likely to read.
    void prefetch() const noexcept;

private:
    /// `path` is in the stream's frames.
    void readThrough(const Resampler& resampler, ChannelStream& input, ReadPath path,
                     DelayScratch& scratch, std::span<float> output) noexcept;

    [[nodiscard]] const Resampler& chooseResampler(double ratio) const noexcept;

    MediaClock clock_;
    DelayCurve plan_;
    double delay_;
    EmissionSpan span_;
    double curvature_ = 0;
    double unplannedTime_ = 0;
    const Resampler* resampler_ = nullptr;
    ReadInput lastInput_;
};

} // namespace scenesound::core
