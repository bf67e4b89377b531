#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace scenesound::core {

/// A look-ahead limiter that keeps all channels within full scale with one common gain. A signal
/// that stays within full scale comes out bit for bit, `latency()` frames later.
///
/// The gain that each frame needs is held for as long as a low note's half period, released
/// smoothly, and then averaged over the look-ahead. Every value in that average is already low
/// enough for the frame that leaves the delay, so no peak slips through.
class Limiter {
public:
    Limiter(double rate, std::size_t channels);

    [[nodiscard]] std::size_t latency() const { return gains_.size() - 1; }

    void process(std::span<float> interleaved) noexcept;

    /// The lowest gain so far.
    [[nodiscard]] double deepestGain() const { return deepestGain_; }

private:
    struct Demand {
        std::uint64_t frame = 0;
        double gain = 1;
    };

    /// Swaps the samples for those of `latency()` frames before.
    void delay(std::span<float> interleaved) noexcept;

    [[nodiscard]] double lowestHeldDemand(double demand) noexcept;
    [[nodiscard]] double nextGain(double demand) noexcept;

    std::size_t channels_;
    double recovery_; ///< The share of the way back to 1 that the gain goes in a frame.
    std::uint64_t frame_ = 0;

    std::vector<float> delayed_;
    std::size_t oldestDelayed_ = 0;

    std::vector<Demand> demands_; ///< A ring of rising gains: the oldest is the lowest.
    std::size_t oldestDemand_ = 0;
    std::size_t demandCount_ = 0;

    double released_ = 1;
    std::vector<double> gains_;
    std::size_t position_ = 0; ///< In `gains_`.
    double shortfall_ = 0;     ///< The sum of 1 - gain over `gains_`.
    std::size_t framesUntilIdle_ = 0;
    double deepestGain_ = 1;
};

} // namespace scenesound::core
