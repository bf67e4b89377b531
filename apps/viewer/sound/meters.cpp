#include "apps/viewer/sound/meters.h"

#include <Eigen/Core>

#include <algorithm>
#include <cmath>

namespace scenesound::core::view {

namespace {

class PeakStage : public Stage {
public:
    explicit PeakStage(std::shared_ptr<std::atomic<float>> peak) : peak_(std::move(peak)) {}

    void process(AudioBlock block) noexcept override
    {
        const Eigen::Map<const Eigen::ArrayXf> samples(block.samples.data(),
                                                       std::ssize(block.samples));
        const float highest = block.samples.empty() ? 0 : samples.abs().maxCoeff();
        for (float known = *peak_;
             highest > known && !peak_->compare_exchange_weak(known, highest);) {
        }
    }

private:
    std::shared_ptr<std::atomic<float>> peak_;
};

} // namespace

void Meter::update(float peak, double interval)
{
    constexpr double decibelsPerSecond = 40;
    constexpr float inaudible = 1e-6F;

    level_ = std::max(
        peak, level_ * static_cast<float>(std::pow(10, -decibelsPerSecond * interval / 20)));
    level_ = level_ > inaudible ? level_ : 0;
}

StageFactory SoundMeters::stageFactory()
{
    return [this](const StageContext& context) {
        return std::make_unique<PeakStage>(gauges_[context.soundId].peak);
    };
}

void SoundMeters::update(const std::vector<SoundStatus>& sounds, double interval)
{
    for (const SoundStatus& sound : sounds) {
        if (const auto gauge = gauges_.find(sound.id); gauge != gauges_.end()) {
            double gain = 0;
            for (const scenesound::MonoSplit& split : sound.splits) {
                gain = std::max(gain, std::abs(split.gain));
            }
            gauge->second.meter.update(gauge->second.peak->exchange(0) * static_cast<float>(gain),
                                       interval);
        }
    }

    // Those of Sounds that have gone would pile up.
    if (gauges_.size() > 2 * sounds.size()) {
        std::erase_if(gauges_,
                      [](const auto& entry) { return entry.second.peak.use_count() == 1; });
    }
}

float SoundMeters::levelOf(std::uint64_t id) const
{
    const auto gauge = gauges_.find(id);
    return gauge != gauges_.end() ? gauge->second.meter.level() : 0;
}

} // namespace scenesound::core::view
