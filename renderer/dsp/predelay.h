#pragma once

#include <span>
#include <vector>

namespace scenesound::core {

/// A delay of whole frames that changes by a cross-fade, and so never shifts the pitch.
class Predelay {
public:
    /// In seconds.
    static constexpr double longest = 0.15;

    explicit Predelay(double rate);

    // These are for the audio thread.

    /// A small change is not worth its cross-fade, and is not made.
    void aim(double seconds) noexcept;

    /// Is there at once. Only for when it holds silence.
    void settle() noexcept;

    float next(float sample) noexcept;

private:
    [[nodiscard]] float before(std::size_t frames) const noexcept
    {
        return ring_[(newest_ - frames) & (ring_.size() - 1)];
    }

    double rate_;
    std::vector<float> ring_; ///< Its length is a power of two.
    std::size_t newest_ = 0;
    std::size_t wanted_ = 0;
    std::size_t delay_ = 0;
    std::size_t formerDelay_ = 0;
    float formerShare_ = 0;
};

} // namespace scenesound::core
