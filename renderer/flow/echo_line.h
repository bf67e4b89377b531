#pragma once

#include "renderer/flow/sound_delay.h"

namespace scenesound::core {

/// A voice's recent sound as it has come by the straight way, for the longer ways to read. It knows
/// when each frame left the source, so each way has the Doppler shift of its own length.
/// Made on the scene thread; used on an audio thread.
class EchoLine {
public:
    /// It holds at least so many seconds.
    EchoLine(double duration, const BlockFormat& format);

    /// Adds a block, with a gain that runs evenly from one value to the other. No samples are
    /// silence.
    void write(std::span<const float> samples, float gainBefore, float gainAfter,
               const EmissionSpan& span) noexcept;

    /// Frames count from the first block. This is the one after the last.
    [[nodiscard]] double end() const { return static_cast<double>(blocks_ * frames_); }

    /// The frame that left the source so many seconds before the start of the last block, or its
    /// end.
    [[nodiscard]] double frameBeforeStart(double lag) const noexcept;
    [[nodiscard]] double frameBeforeEnd(double lag) const noexcept;

    /// Whether all from this frame on is silence, and has been for long enough that a filter has
    /// rung out.
    [[nodiscard]] bool isSilentFrom(double frame) const { return frame >= silentFrom_; }

    /// Reads along a path that is nowhere ahead of the last block's frames. The output must be
    /// aligned and padded for the kernels.
    void read(ReadPath path, DelayScratch& scratch, std::span<float> output) const noexcept;

private:
    [[nodiscard]] const EmissionSpan& spanOf(std::int64_t block) const noexcept;
    [[nodiscard]] double frameAt(double emissionTime) const noexcept;
    [[nodiscard]] std::size_t indexOf(std::int64_t frame) const noexcept;
    void copy(std::int64_t first, std::span<float> output) const noexcept;
    void readClosely(const ReadPath& path, std::span<float> output) const noexcept;

    double rate_;
    std::int64_t frames_;
    std::int64_t blocks_ = 0;
    double silentFrom_ = -std::numeric_limits<double>::infinity();

    // Rings. The length of this one is a power of two.
    std::vector<float> samples_;
    std::vector<EmissionSpan> spans_;
};

} // namespace scenesound::core
