#include "services/cluster/lower_envelope.h"

#include <algorithm>
#include <vector>

namespace scenesound::core {
namespace {

constexpr double envelopeBatchDuration = 0.2;
constexpr double envelopeMemory = 16;

/// So many batches must agree that the readings have risen.
constexpr std::size_t batchesOfRise = 3;

/// Over a shorter time, a slope would be mostly noise.
constexpr double leastTimeForSlope = 1.5;

/// Crystals are ten times better than this.
constexpr double steepestClockDrift = 1e-3;

} // namespace

void LowerEnvelope::add(double time, double reading)
{
    if (!batches_.empty() && reading < at(time) - leastJump_ - 2 * scatter()) {
        batches_.clear();
    }
    while (!batches_.empty() && batches_.front().start < time - envelopeMemory) {
        batches_.pop_front();
    }

    if (batches_.empty() || time >= batches_.back().start + envelopeBatchDuration) {
        forgetWhatPrecedesRise();
        batches_.push_back({time, time, reading});
    } else if (Batch& batch = batches_.back(); reading < batch.lowest) {
        batch.excess += static_cast<double>(batch.count++) * (batch.lowest - reading);
        batch.lowest = reading;
        batch.timeOfLowest = time;
    } else {
        batch.excess += reading - batch.lowest;
        ++batch.count;
    }

    // After a jump, or while readings creep away, the former slope is still the best guess.
    if (time - batches_.front().start >= leastTimeForSlope) {
        const double slope = slopeAtMiddle();
        slope_ = std::abs(slope) <= steepestClockDrift ? slope : slope_;
    }
    levelTime_ = time;
    level_ = reading;
    for (const Batch& batch : batches_) {
        level_ = std::min(level_, batch.lowest + slope_ * (time - batch.timeOfLowest));
    }
}

double LowerEnvelope::scatter() const
{
    double excess = 0;
    std::size_t count = 0;
    for (std::size_t age = 1; age <= std::min(batchesOfRise, batches_.size()); ++age) {
        excess += batches_[batches_.size() - age].excess;
        count += batches_[batches_.size() - age].count;
    }
    const double withinBatches = count > 0 ? excess / static_cast<double>(count) : 0;

    // A driver that polls is later and later for seconds, and then on time again. The latest
    // batches are left out, as they may have risen for good.
    const std::size_t earlier = batches_.size() - std::min(batchesOfRise, batches_.size());
    double amongBatches = 0;
    for (std::size_t index = 0; index < earlier; ++index) {
        const Batch& batch = batches_[index];
        amongBatches += (batch.lowest - at(batch.timeOfLowest)) / static_cast<double>(earlier);
    }
    return withinBatches + amongBatches;
}

void LowerEnvelope::forgetWhatPrecedesRise()
{
    if (batches_.size() <= batchesOfRise) {
        return;
    }

    const auto latest = batches_.end() - batchesOfRise;
    const auto [lowest, highest] =
        std::ranges::minmax_element(latest, batches_.end(), {}, &Batch::lowest);
    const double leastRise = leastJump_ + 3 * (scatter() + highest->lowest - lowest->lowest);
    if (std::all_of(latest, batches_.end(), [&](const Batch& batch) {
            return batch.lowest > at(batch.timeOfLowest) + leastRise;
        })) {
        batches_.erase(batches_.begin(), latest);
    }
}

/// That of the edge of the lower convex hull which spans the middle.
double LowerEnvelope::slopeAtMiddle() const
{
    const auto slopeOf = [](const Batch* from, const Batch* to) {
        return (to->lowest - from->lowest) / (to->timeOfLowest - from->timeOfLowest);
    };

    std::vector<const Batch*> hull;
    for (const Batch& batch : batches_) {
        while (hull.size() >= 2 &&
               slopeOf(hull[hull.size() - 2], hull.back()) >= slopeOf(hull.back(), &batch)) {
            hull.pop_back();
        }
        hull.push_back(&batch);
    }

    const double middle = (hull.front()->timeOfLowest + hull.back()->timeOfLowest) / 2;
    const auto after = std::ranges::upper_bound(hull, middle, {}, &Batch::timeOfLowest);
    return after != hull.end() ? slopeOf(*(after - 1), *after) : slope_;
}

} // namespace scenesound::core
