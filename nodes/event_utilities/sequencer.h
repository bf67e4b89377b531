#pragma once

#include "scenegraph/node.h"

namespace scenesound::core {

/// BooleanSequencer and IntegerSequencer (X3D 30.2.4). A fraction sends one event for each interval
/// between keys that it comes into. Keys that lack a value are left out.
class Sequencer : public Node {
public:
    using Node::Node;

protected:
    void receive(FieldIndex field, FieldValue value) override;

private:
    void select(std::size_t index);

    Field<double> setFraction_ = field<double>("set_fraction");
    Field<bool> next_ = field<bool>("next");
    Field<bool> previous_ = field<bool>("previous");
    Field<Floats> key_ = field<Floats>("key");
    Field<Integers> keyValue_ = field<Integers>("keyValue");
    FieldIndex valueChanged_ = type().find("value_changed").value();

    std::optional<std::size_t> index_;
};

} // namespace scenesound::core
