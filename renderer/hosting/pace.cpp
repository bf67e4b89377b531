#include "renderer/hosting/pace.h"

#include <algorithm>

namespace scenesound::core {

namespace {

/// Longer steps are stalls, and no reason to make all sound later.
constexpr double longestUsualInterval = 0.1;

/// For the jitter of threads.
constexpr double leadMargin = 0.01;

/// A lead within this of the wanted one is left alone.
constexpr double leadTolerance = 0.008;

/// A lead that is too long by more than this is cut at once.
constexpr double mostExcessLead = 0.25;

// Time constants: of the averages, and of the correction.
constexpr double intervalMemory = 0.5;
constexpr double shortfallMemory = 0.1;
constexpr double correctionTime = 0.3;

} // namespace

void Pace::observe(double interval, double burst)
{
    interval = std::min(interval, longestUsualInterval);
    usualInterval_ +=
        (interval - usualInterval_) * (usualInterval_ == 0 ? 1 : interval / intervalMemory);

    // Plans lag a step behind the scene, and must last until the next step is through.
    wantedLead_ = 2.5 * usualInterval_ + burst + leadMargin;
}

double Pace::stretch(double interval, double lead)
{
    const double shortfall = wantedLead_ - (lead + interval);
    if (shortfall > wantedLead_ / 2 + leadTolerance || shortfall < -mostExcessLead) {
        shortfall_ = 0;
        return std::max(interval + shortfall, 0.0);
    }

    shortfall_ += (shortfall - shortfall_) * std::min(interval / shortfallMemory, 1.0);
    const double excess = shortfall_ - std::clamp(shortfall_, -leadTolerance, leadTolerance);
    return interval + excess * std::min(interval / correctionTime, 1.0) *
                          (excess < 0 ? std::min(correctionTime / -excess / 2, 1.0) : 1);
}

double Pace::stretchBeforeStart(double interval, double lead, double headStart) const
{
    const double wanted = wantedLead_ + headStart;
    return lead + interval > wanted + mostExcessLead ? std::max(wanted - lead, 0.0) : interval;
}

} // namespace scenesound::core
