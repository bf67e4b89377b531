#pragma once

#include "nodes/grouping/group.h"

namespace scenesound::core {

/// X3D 23.4.2. The host, which moves the viewer, tells it of contacts.
class Collision : public Group {
public:
    using Group::Group;

    [[nodiscard]] bool isEnabled() const { return get(enabled_); }

    /// What the viewer runs into in the place of the children, or null.
    [[nodiscard]] Node* proxy() const { return get(proxy_); }

    /// Within a cascade.
    void setTouched(bool isTouched)
    {
        if (isTouched == get(isActive_)) {
            return;
        }
        emit(isActive_, isTouched);
        if (isTouched) {
            emit(collideTime_, events().now());
        }
    }

private:
    Field<bool> enabled_ = field<bool>("enabled");
    Field<Node*> proxy_ = field<Node*>("proxy");
    Field<bool> isActive_ = field<bool>("isActive");
    Field<double> collideTime_ = field<double>("collideTime");
};

} // namespace scenesound::core
