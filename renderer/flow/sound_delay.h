#pragma once

#include "renderer/dsp/aligned_buffer.h"
#include "renderer/dsp/resampler.h"
#include "renderer/flow/air_path.h"
#include "renderer/flow/block.h"
#include "renderer/flow/delay_track.h"

#include <optional>

namespace scenesound::core {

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

/// Room to work in, which all the voices of one thread share.
struct DelayScratch {
    explicit DelayScratch(const BlockFormat& format);

    /// The most frames that one block may need of a clip.
    static std::size_t longestRead(const BlockFormat& format);

    AlignedBuffer input;
    AlignedBuffer formerOutput;
    AirScratch air;
};

/// Reads a channel at the time at which the sound left its source. That one mechanism gives travel
/// delay, Doppler shift, pitch and the change to the output's rate. Audio thread.
class SoundDelay {
public:
    explicit SoundDelay(const MediaClock& clock) : clock_(clock) {}

    /// The one that holds at the start of the next block.
    [[nodiscard]] const MediaClock& clock() const { return clock_; }

    /// Has the next block end on another clock.
    void changeClock(const MediaClock& clock) noexcept { nextClock_ = clock; }

    /// Fills `output`, which must be aligned and padded, with what left the source over that span.
    void read(const EmissionSpan& span, ChannelStream& input, DelayScratch& scratch,
              std::span<float> output) noexcept;

    /// In the place of `read`, for a block that is not heard.
    void skip() noexcept;

    /// Asks the processor for the samples that the next block is likely to read.
    void prefetch() const noexcept;

private:
    /// `path` is in the stream's frames.
    void readThrough(const Resampler& resampler, ChannelStream& input, ReadPath path,
                     DelayScratch& scratch, std::span<float> output) noexcept;

    [[nodiscard]] const Resampler& chooseResampler(double ratio) const noexcept;

    MediaClock clock_;
    std::optional<MediaClock> nextClock_;
    const Resampler* resampler_ = nullptr;
    ReadInput lastInput_;
};

} // namespace scenesound::core
