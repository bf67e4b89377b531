#pragma once

#include "scenegraph/node.h"

namespace scenesound {

/// X3D 20.4.4. The host tells it what the pointer does; each change is a cascade of its own.
class TouchSensor : public Node {
public:
    using Node::Node;

    [[nodiscard]] bool isEnabled() const { return get(enabled_); }
    [[nodiscard]] const std::string& description() const { return get(description_); }

    /// The pointer comes, presses, lets go and leaves, all at the present time.
    void click();

protected:
    void receive(FieldIndex field, FieldValue value) override;

private:
    void setOver(bool isOver);
    void setPressed(bool isPressed);

    Field<bool> enabled_ = field<bool>("enabled");
    Field<std::string> description_ = field<std::string>("description");
    Field<bool> isOver_ = field<bool>("isOver");
    Field<bool> isActive_ = field<bool>("isActive");
    Field<double> touchTime_ = field<double>("touchTime");
};

} // namespace scenesound
