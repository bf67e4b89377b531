#pragma once

#include "services/cluster/lower_envelope.h"

#include <cstdint>
#include <optional>

namespace scenesound::core {

/// When a frame will be heard, on the machine's clock.
struct HeardTime {
    double time = 0;
    double doubt = 0; ///< By about so many seconds it may waver from block to block.
};

/// Follows a sound card's clock, which drifts against the machine's and is read only roughly.
class CardClock {
public:
    explicit CardClock(double rate) : rate_(rate) {}

    /// Takes the device's word for when a frame will be heard, if it has one, and gives a better
    /// one. Nothing until the device has played for a moment without running dry.
    std::optional<HeardTime> follow(std::int64_t frame, std::optional<double> reading,
                                    std::size_t underruns);

private:
    double rate_;
    std::optional<LowerEnvelope> timeOfFrameZero_;
    double playingSince_ = 0; ///< In seconds of frames.
    std::size_t underruns_ = 0;
    bool hasSettled_ = false;
};

} // namespace scenesound::core
