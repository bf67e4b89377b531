#pragma once

namespace scenesound::core {

/// How a voice's delay, in seconds, runs over one block. At the share x of the block it is
/// end - change * (1 - x) - curvature * x * (1 - x).
///
/// With straight pieces alone, the pitch of a passing source would move in audible steps.
struct DelayCurve {
    double end = 0;
    double change = 0;
    double curvature = 0;
};

/// The times of emission that one block plays. The curvature is that of its DelayCurve.
struct EmissionSpan {
    double start = 0;
    double end = 0;
    double curvature = 0;
};

/// Follows the planned delay of a voice from block to block, and bridges plans that are late.
class DelayTrack {
public:
    explicit DelayTrack(const DelayCurve& firstBlock);

    /// Takes the planned delay of a block, which is the next one unless the plan is late.
    void follow(const DelayCurve& curve) noexcept { plan_ = curve; }

    /// The plan is for the delay to stay as it is.
    void hold() noexcept;

    /// Moves on by a block. Without a plan for it the delay drifts as it did, so that the pitch
    /// holds; it catches up gently once plans come again.
    EmissionSpan advance(double blockStart, double blockDuration, bool isPlanned) noexcept;

private:
    DelayCurve plan_;
    double delay_;
    double unplannedTime_ = 0;
};

} // namespace scenesound::core
