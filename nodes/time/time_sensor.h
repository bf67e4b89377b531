#pragma once

#include "nodes/time/time_dependent_node.h"

namespace scenesound::core {

/// X3D 8.4.1.
class TimeSensor : public TimeDependentNode {
public:
    using TimeDependentNode::TimeDependentNode;

protected:
    void start() override;

    [[nodiscard]] double cycleLength() const override { return get(cycleInterval_); }
    [[nodiscard]] FieldIndex rateField() const override { return cycleInterval_; }
    [[nodiscard]] bool reportsEveryStep() const override { return true; }
    void report(Moment moment) override;

private:
    Field<double> cycleInterval_ = field<double>("cycleInterval");
    Field<double> cycleTime_ = field<double>("cycleTime");
    Field<double> fractionChanged_ = field<double>("fraction_changed");
    Field<double> time_ = field<double>("time");
};

} // namespace scenesound::core
