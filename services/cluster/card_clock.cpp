#include "services/cluster/card_clock.h"

#include <utility>

namespace scenesound::core {

std::optional<HeardTime> CardClock::follow(std::int64_t frame, std::optional<double> reading,
                                           std::size_t underruns)
{
    constexpr double leastJump = 3e-4;

    if (std::exchange(underruns_, underruns) != underruns || !reading) {
        timeOfFrameZero_.reset();
        return std::nullopt;
    }

    const double played = static_cast<double>(frame) / rate_;
    if (!timeOfFrameZero_) {
        timeOfFrameZero_.emplace(leastJump);
        playingSince_ = played;
        hasSettled_ = false;
    }
    timeOfFrameZero_->add(played, *reading - played);

    // Of rough readings it takes many to find a good one.
    const double settlingTime = timeOfFrameZero_->scatter() < 1e-3 ? 0.2 : 1;
    hasSettled_ = hasSettled_ || played >= playingSince_ + settlingTime;
    if (!hasSettled_) {
        return std::nullopt;
    }
    return HeardTime{timeOfFrameZero_->at(played) + played, timeOfFrameZero_->scatter()};
}

} // namespace scenesound::core
