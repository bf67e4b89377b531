#include "renderer/dsp/state_variable_filter.h"

#include <utility>

namespace scenesound::core {

namespace {

using FilterTuning = StateVariableFilter::Tuning;

double feedbackOf(const FilterTuning& tuning) noexcept
{
    return 1 / (1 + tuning.warpedFrequency * (tuning.warpedFrequency + tuning.damping));
}

FilterTuning tuningBetween(const FilterTuning& from, const FilterTuning& to, double share) noexcept
{
    const auto blend = [&](double FilterTuning::*part) {
        return from.*part + share * (to.*part - from.*part);
    };
    return {blend(&FilterTuning::warpedFrequency),
            blend(&FilterTuning::damping),
            blend(&FilterTuning::direct),
            blend(&FilterTuning::band),
            blend(&FilterTuning::low),
            blend(&FilterTuning::leak)};
}

} // namespace

void StateVariableFilter::process(std::span<float> samples, const Tuning& from,
                                  const Tuning& to) noexcept
{
    if (from == to) {
        const double feedback = feedbackOf(to);
        for (float& sample : samples) {
            sample = next(sample, to, feedback);
        }
        return;
    }

    for (std::size_t frame = 0; frame < samples.size(); ++frame) {
        const Tuning tuning = tuningBetween(
            from, to, static_cast<double>(frame) / static_cast<double>(samples.size()));
        samples[frame] = next(samples[frame], tuning, feedbackOf(tuning));
    }
}

float StateVariableFilter::next(float input, const Tuning& tuning, double feedback) noexcept
{
    // Each state is one product away from the last, so that frames follow each other quickly.
    const double coupling = 2 * feedback * tuning.warpedFrequency;
    const double drive = input - lowState_;
    const double nextBand = (2 * feedback - 1 - tuning.leak) * bandState_ + coupling * drive;
    const double nextLow = ((1 - tuning.leak) * lowState_ + coupling * bandState_) +
                           coupling * tuning.warpedFrequency * drive;

    const double band = (std::exchange(bandState_, nextBand) + nextBand) / 2;
    const double low = (std::exchange(lowState_, nextLow) + nextLow) / 2;
    return static_cast<float>(tuning.direct * input + tuning.band * band + tuning.low * low);
}

} // namespace scenesound::core
