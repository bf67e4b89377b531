#include "services/conference/level_control.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace scenesound::core {

namespace {

double powerOfLevel(double decibels)
{
    return std::pow(10, decibels / 10);
}

} // namespace

class LevelControl::Meter : public Stage {
public:
    explicit Meter(std::shared_ptr<Reading> reading) : reading_(std::move(reading)) {}

    void process(AudioBlock block) noexcept override
    {
        double energy = 0;
        for (const double sample : block.samples) {
            energy += sample * sample;
        }
        if (std::isfinite(energy)) {
            reading_->energy += energy;
            reading_->samples += block.samples.size();
        }
    }

private:
    std::shared_ptr<Reading> reading_;
};

StageFactory LevelControl::meters()
{
    return [this](const StageContext& context) -> std::unique_ptr<Stage> {
        const auto found = talkers_.find(context.soundName);
        return found == talkers_.end() ? nullptr : std::make_unique<Meter>(found->second.reading);
    };
}

void LevelControl::advanceTo(double time)
{
    // In seconds: a little more than the period of the lowest voice.
    constexpr double leastInterval = 0.02;
    if (time - time_ < leastInterval) {
        return;
    }

    const double interval = time - std::exchange(time_, time);
    double sum = 0;
    for (auto& entry : talkers_) {
        Talker& talker = entry.second;
        talker.follow(interval);
        sum += talker.presence * std::min(talker.trim * talker.trim, 1.0);
    }
    commonGain_ = 1 / std::sqrt(std::max(sum, 1.0));
}

double LevelControl::gainOf(const std::string& sound) const
{
    const Talker& talker = talkers_.at(sound);
    return std::sqrt(powerOfLevel(talker.decibels)) * talker.trim * commonGain_;
}

void LevelControl::Talker::follow(double interval)
{
    // In decibels. What lies under the gate is a line's noise, and is never turned up.
    constexpr double gate = -50;
    constexpr double mostBoost = 15;
    constexpr double pauseDepth = -15;
    constexpr double risePerSecond = 15;
    constexpr double fallPerSecond = 60;

    // In seconds.
    constexpr double speechMemory = 2;
    constexpr double pauseMemory = 10;
    constexpr double presenceMemory = 0.3;

    const std::size_t samples = reading->samples.exchange(0);
    const double power =
        samples == 0 ? 0 : reading->energy.exchange(0) / static_cast<double>(samples);

    if (power > powerOfLevel(gate)) {
        const bool isPause = power < speechPower * powerOfLevel(pauseDepth);
        speechTime += isPause ? 0 : interval;
        const double memory = isPause ? pauseMemory : std::min(speechTime, speechMemory);
        speechPower = std::lerp(speechPower, power, std::min(interval / memory, 1.0));

        const double wanted = std::min(targetDecibels - 10 * std::log10(speechPower), mostBoost);
        decibels = std::clamp(wanted, decibels - fallPerSecond * interval,
                              decibels + risePerSecond * interval);
    }

    // Syllables overshoot the target, and count in full. Only their mean is held to it.
    const double heard = power * powerOfLevel(decibels - targetDecibels);
    presence = std::min(std::lerp(presence, heard, std::min(interval / presenceMemory, 1.0)), 1.0);
}

} // namespace scenesound::core
