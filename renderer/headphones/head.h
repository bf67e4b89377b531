#pragma once

#include <Eigen/Core>

#include <cmath>
#include <span>

namespace scenesound::core {

/// How sound from any direction reaches two ears, at one rate: a delay and a filter for each.
/// It has no state, so all voices and threads share it.
///
/// A response is one row of numbers, so that responses can be blended whole: the left ear's taps,
/// the right ear's, and then the two delays in frames.
class Head {
public:
    /// In frames. Reading between samples needs some that lie ahead, so every delay is longer by
    /// this.
    static constexpr std::size_t latency = 20;

    virtual ~Head() = default;

    [[nodiscard]] std::size_t taps() const { return taps_; }
    [[nodiscard]] std::size_t responseSize() const { return 2 * taps_ + 2; }

    /// In whole frames, without the latency. No delay is longer, and none is negative.
    [[nodiscard]] std::size_t longestDelay() const { return longestDelay_; }

    /// For how many frames the ears ring on after their input.
    [[nodiscard]] std::size_t reach() const { return 2 * latency + longestDelay_ + taps_; }

    /// The parts of a response, for ear 0 (left) or 1.
    [[nodiscard]] std::span<const float> tapsIn(std::span<const float> response,
                                                std::size_t ear) const
    {
        return response.subspan(ear * taps_, taps_);
    }
    [[nodiscard]] std::size_t delayIndex(std::size_t ear) const { return 2 * taps_ + ear; }

    /// `direction` has length 1, in the listener's coordinates. Audio thread.
    virtual void respond(const Eigen::Vector3f& direction,
                         std::span<float> response) const noexcept = 0;

protected:
    Head(std::size_t taps, double longestDelay)
        : taps_(taps), longestDelay_(static_cast<std::size_t>(std::ceil(longestDelay)))
    {
    }

private:
    std::size_t taps_;
    std::size_t longestDelay_;
};

} // namespace scenesound::core
