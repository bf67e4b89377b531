#pragma once

#include "renderer/dsp/state_variable_filter.h"
#include "renderer/graph/graph_stage.h"

namespace scenesound::core {

/// A BiquadFilter.
class FilterStage final : public GraphStage {
public:
    FilterStage(const StageFormat& format, const Filtering& filtering);

private:
    void process(const Quantum& quantum, const Bus& input, Bus& output) noexcept override;
    void retune(const Operation& operation, Deadline deadline) noexcept override;

    /// For where the ramps stand now.
    [[nodiscard]] StateVariableFilter::Tuning design() const noexcept;
    [[nodiscard]] StateVariableFilter::Tuning exactDesign() const noexcept;

    Filtering::Type type_;

    // These glide as logarithms, as the ear hears them.
    Ramp frequency_{0};
    Ramp damping_{0};
    Ramp boost_{0};

    StateVariableFilter::Tuning tuning_;
    std::vector<StateVariableFilter> filters_;
};

} // namespace scenesound::core
