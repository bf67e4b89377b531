#pragma once

#include "nodes/time/time_dependent_node.h"

namespace scenesound::core {

/// X3D 8.4.1.
class TimeSensor : public TimeDependentNode {
public:
    using TimeDependentNode::TimeDependentNode;

    /// Has its ticks send nothing but the fraction, and that to just these inputs. Without a list
    /// they take all routes again, as the events of every other moment always do.
    void confineTicks(std::optional<std::vector<Port>> targets);

protected:
    void start() override;

    [[nodiscard]] double cycleLength() const override { return get(cycleInterval_); }
    [[nodiscard]] FieldIndex rateField() const override { return cycleInterval_; }
    [[nodiscard]] bool reportsEveryStep() const override;
    void report(Moment moment) override;

private:
    Field<double> cycleInterval_ = field<double>("cycleInterval");
    Field<double> cycleTime_ = field<double>("cycleTime");
    Field<double> fractionChanged_ = field<double>("fraction_changed");
    Field<double> time_ = field<double>("time");
    std::optional<std::vector<Port>> tickTargets_;
};

} // namespace scenesound::core
