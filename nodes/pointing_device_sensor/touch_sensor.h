#pragma once

#include "scenegraph/node.h"

namespace scenesound::core {

/// X3D 20.4.4. The host tells it what the pointer does; each change is a cascade of its own.
class TouchSensor : public Node {
public:
    using Node::Node;

    [[nodiscard]] bool isEnabled() const { return get(enabled_); }
    [[nodiscard]] const std::string& description() const { return get(description_); }

    [[nodiscard]] bool wasPressed() const { return wasPressed_; }

    /// The pointer comes to the sensor's origin and presses.
    void press();

    /// The pointer lets go and leaves.
    void release();

protected:
    void receive(FieldIndex field, FieldValue value) override;

private:
    void setOver(bool isOver);
    void setPressed(bool isPressed);

    Field<bool> enabled_ = field<bool>("enabled");
    Field<std::string> description_ = field<std::string>("description");
    Field<bool> isOver_ = field<bool>("isOver");
    Field<bool> isActive_ = field<bool>("isActive");
    Field<Tuple> hitPoint_ = field<Tuple>("hitPoint_changed");
    Field<Tuple> hitNormal_ = field<Tuple>("hitNormal_changed");
    Field<Tuple> hitTexCoord_ = field<Tuple>("hitTexCoord_changed");
    Field<double> touchTime_ = field<double>("touchTime");
    bool wasPressed_ = false;
};

} // namespace scenesound::core
