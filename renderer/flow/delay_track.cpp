#include "renderer/flow/delay_track.h"

#include <algorithm>

namespace scenesound::core {

namespace {

/// Catching up with the plan bends the pitch by at most this share, or 9 cents.
constexpr double mostCatchUp = 0.005;

/// In seconds: how long the delay drifts on without a plan, and the time constant with which the
/// drift then dies away.
constexpr double driftDuration = 1;

} // namespace

DelayTrack::DelayTrack(const DelayCurve& firstBlock)
    : plan_(firstBlock), delay_(firstBlock.end - firstBlock.change)
{
}

void DelayTrack::hold() noexcept
{
    plan_.change = 0;
    plan_.curvature = 0;
}

EmissionSpan DelayTrack::advance(double blockStart, double blockDuration, bool isPlanned) noexcept
{
    unplannedTime_ = isPlanned ? 0 : unplannedTime_ + blockDuration;
    if (unplannedTime_ > driftDuration) {
        plan_.change *= 1 - std::min(blockDuration / driftDuration, 1.0);
    }
    if (!isPlanned) {
        plan_.end += plan_.change;
        plan_.curvature = 0;
    }

    const double mostCorrection = mostCatchUp * blockDuration;
    const double lag = plan_.end - (delay_ + plan_.change);
    const double start = blockStart - delay_;
    delay_ = plan_.end - lag + std::clamp(lag, -mostCorrection, mostCorrection);
    const double end = std::max(blockStart + blockDuration - delay_, start);

    // More bend than this would turn the reading round within the block.
    return {start, end, std::clamp(plan_.curvature, start - end, end - start)};
}

} // namespace scenesound::core
