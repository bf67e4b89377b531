#pragma once

namespace scenesound::core {

/// A token bucket: lets so many things pass in a second, and a burst of them at once.
class RateLimit {
public:
    RateLimit(double perSecond, double burst) : perSecond_(perSecond), burst_(burst), left_(burst)
    {
    }

    /// Whether so many more may pass. `now` is in seconds, on any clock that does not go back.
    [[nodiscard]] bool admits(double now, double count = 1);

private:
    double perSecond_;
    double burst_;
    double left_;
    double lastTime_ = 0;
};

} // namespace scenesound::core
