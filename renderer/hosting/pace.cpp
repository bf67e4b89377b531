#include "renderer/hosting/pace.h"

#include <algorithm>

namespace scenesound::core {

namespace {

/// Longer steps are stalls, and no reason to make all sound later.
constexpr double longestUsualInterval = 0.15;

/// For the jitter of threads.
constexpr double leadMargin = 0.01;

/// A lead that is too long by no more than this, or too short by about half a burst, is left alone.
constexpr double toleratedExcess = 0.025;

/// A lead that is too long by more than this is cut at once.
constexpr double mostExcessLead = 0.25;

// Time constants: of the averages, and of the correction.
constexpr double intervalMemory = 0.5;
constexpr double shortfallMemory = 0.1;
constexpr double correctionTime = 0.3;

} // namespace

void Pace::observe(double interval, double burst)
{
    if (usualInterval_ == 0) {
        usualInterval_ = std::min(interval, longestUsualInterval);
    } else if (interval <= longestUsualInterval) {
        usualInterval_ += (interval - usualInterval_) * interval / intervalMemory;
    }
    toleratedShortfall_ = burst / 2 + leadMargin / 2;

    // Plans lag a step behind the scene, and must last until the next step is through.
    wantedLead_ = 2.5 * usualInterval_ + burst + leadMargin;
}

double Pace::stretch(double interval, double lead)
{
    const double shortfall = wantedLead_ - (lead + interval);
    if (shortfall > wantedLead_ / 2 + toleratedShortfall_ || shortfall < -mostExcessLead) {
        shortfall_ = 0;
        return std::max(interval + shortfall, 0.0);
    }

    shortfall_ += (shortfall - shortfall_) * std::min(interval / shortfallMemory, 1.0);
    const double error = shortfall_ - std::clamp(shortfall_, -toleratedExcess, toleratedShortfall_);
    return std::max(interval + error * std::min(interval / correctionTime, 1.0), interval / 2);
}

double Pace::stretchBeforeStart(double interval, double lead, double headStart) const
{
    const double wanted = wantedLead_ + headStart;
    return lead + interval > wanted + mostExcessLead ? std::max(wanted - lead, 0.0) : interval;
}

} // namespace scenesound::core
