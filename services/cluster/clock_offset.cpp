#include "services/cluster/clock_offset.h"

namespace scenesound::core {
namespace {

constexpr std::size_t answersForOffset = 8;

/// After so many seconds without an answer, the other machine may have another clock.
constexpr double longestClockSilence = 2;

} // namespace

void ClockOffset::add(double asked, double told, double answered)
{
    if (answered - lastAnswer_ > longestClockSilence) {
        outward_ = LowerEnvelope(leastJump);
        homeward_ = LowerEnvelope(leastJump);
        answers_ = 0;
    }

    outward_.add(answered, told - asked);
    homeward_.add(answered, answered - told);
    lastAnswer_ = answered;
    ++answers_;
}

std::optional<double> ClockOffset::at(double now, double ahead) const
{
    if (answers_ < answersForOffset || now - lastAnswer_ > longestClockSilence) {
        return std::nullopt;
    }
    return (outward_.at(now + ahead) - homeward_.at(now + ahead)) / 2;
}

} // namespace scenesound::core
