#include "renderer/graph/filter_stage.h"

#include <numbers>
#include <utility>

namespace scenesound::core {

FilterStage::FilterStage(const StageFormat& format, const Filtering& filtering)
    : GraphStage(format), type_(filtering.type), filters_(format.outputs)
{
    retune(filtering, std::nullopt);
}

void FilterStage::process(const Quantum& quantum, const Bus& input, Bus& output) noexcept
{
    // A filter that opens faster than an octave a quantum is heard as an attack.
    bool moves = false;
    for (Ramp* ramp : {&frequency_, &damping_, &boost_}) {
        moves = !ramp->advance(quantum.first, std::numbers::ln2).isSteady() || moves;
    }
    const StateVariableFilter::Tuning before = std::exchange(tuning_, moves ? design() : tuning_);

    output.add(input);
    for (std::size_t channel = 0; channel < output.width(); ++channel) {
        filters_[channel].process(output.open(channel), before, tuning_);
    }
}

/// At these bounds, each type is as good as at Web Audio's limit of a frequency or a Q of 0.
void FilterStage::retune(const Operation& operation, Deadline deadline) noexcept
{
    const Filtering& wanted = *std::get_if<Filtering>(&operation);
    const bool hasQInDecibels =
        type_ == Filtering::Type::LowPass || type_ == Filtering::Type::HighPass;
    const double quality = hasQInDecibels ? std::pow(10, wanted.quality / 20) : wanted.quality;

    frequency_.aim(std::log(std::clamp(wanted.frequency / format().rate, 1e-7, 0.5 - 1e-6)),
                   deadline);
    damping_.aim(-std::log(std::clamp(quality, 1e-5, 1e9)), deadline);
    boost_.aim(std::log(std::clamp(wanted.boost, 1e-5, 1e5)), deadline);
    tuning_ = design();
}

/// Tuned to next to 0 Hz, a filter would keep for minutes what it held before.
StateVariableFilter::Tuning FilterStage::design() const noexcept
{
    constexpr double nextToNothing = 0.5;
    constexpr double leakTime = 0.01;
    StateVariableFilter::Tuning tuning = exactDesign();
    if (std::exp(frequency_.value()) * format().rate < nextToNothing) {
        tuning.leak = std::min(1 / (leakTime * format().rate), 0.01);
    }
    return tuning;
}

StateVariableFilter::Tuning FilterStage::exactDesign() const noexcept
{
    constexpr double shelfDamping = std::numbers::sqrt2;
    const double g = std::tan(std::numbers::pi * std::exp(frequency_.value()));
    const double k = std::exp(damping_.value());
    const double a = std::exp(boost_.value() / 2);

    switch (type_) {
    case Filtering::Type::LowPass:
        return {g, k, 0, 0, 1};
    case Filtering::Type::HighPass:
        return {g, k, 1, -k, -1};
    case Filtering::Type::BandPass:
        return {g, k, 0, k, 0};
    case Filtering::Type::LowShelf:
        return {g / std::sqrt(a), shelfDamping, 1, shelfDamping * (a - 1), a * a - 1};
    case Filtering::Type::HighShelf:
        return {g * std::sqrt(a), shelfDamping, a * a, shelfDamping * (1 - a) * a, 1 - a * a};
    case Filtering::Type::Peaking:
        return {g, k / a, 1, k / a * (a * a - 1), 0};
    case Filtering::Type::Notch:
        return {g, k, 1, -k, 0};
    case Filtering::Type::AllPass:
        break;
    }
    return {g, k, 1, -2 * k, 0};
}

} // namespace scenesound::core
