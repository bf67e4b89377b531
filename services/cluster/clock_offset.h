#pragma once

#include "services/cluster/lower_envelope.h"

#include <optional>

namespace scenesound::core {

/// How far another machine's clock is ahead of this one's, from questions for its time. The
/// quickest ways there and back are taken to be equally long. All numbers are seconds.
class ClockOffset {
public:
    /// `asked` and `answered` are on this machine's clock, and `told` is on the other.
    void add(double asked, double told, double answered);

    /// What it will be so many seconds from now. Nothing unless there have been enough answers, the
    /// last of them recently.
    [[nodiscard]] std::optional<double> at(double now, double ahead = 0) const;

private:
    static constexpr double leastJump = 2e-3;

    LowerEnvelope outward_{leastJump};  ///< The offset plus the way there.
    LowerEnvelope homeward_{leastJump}; ///< The way back less the offset.
    std::size_t answers_ = 0;           ///< Since the last long silence.
    double lastAnswer_ = 0;
};

} // namespace scenesound::core
