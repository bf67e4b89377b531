#pragma once

#include "renderer/flow/sound_delay.h"

#include <limits>

namespace scenesound::core {

/// Gives a voice's blocks their final shape: the output's length, a stamp of media time, and the
/// fades that open and close the voice at the exact sample. Audio thread.
///
/// The fades are raised cosines of `fadeDuration`, so one that opens and one that closes over the
/// same stretch add up to 1. Times are those of emission.
class BufferShaper {
public:
    /// With `keepsAttack`, a voice that is in time for its opening does not fade in.
    BufferShaper(double opensAt, bool keepsAttack);

    /// Has the voice silent from `time` on, or from as soon after as a whole fade allows.
    void closeBy(double time) noexcept;

    /// Moves on to a block, and returns whether any of it is to be heard.
    bool advance(EmissionSpan span) noexcept;

    [[nodiscard]] bool hasClosed() const { return span_.end >= closedAt_; }

    /// `samples` are the block that `advance` moved to.
    [[nodiscard]] AudioBlock shape(std::span<float> samples, double mediaTime) const noexcept;

private:
    static constexpr double infinity = std::numeric_limits<double>::infinity();

    double opensAt_;
    bool keepsAttack_;
    double closedAt_ = infinity;
    EmissionSpan span_{-infinity, -infinity};
};

} // namespace scenesound::core
