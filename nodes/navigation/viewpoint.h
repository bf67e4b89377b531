#pragma once

#include "nodes/geometry.h"
#include "scenegraph/scene.h"

#include <numbers>

namespace scenesound::core {

/// Viewpoint, OrthoViewpoint and GeoViewpoint, which share one stack (X3D 23.3.1).
class Viewpoint : public BindableNode {
public:
    static constexpr double defaultFieldOfView = std::numbers::pi / 4;

    Viewpoint(Scene& scene, const NodeType& type)
        : BindableNode(scene, type, scene.bindingStack<Viewpoint>())
    {
    }

    /// Null if the stack is empty.
    static Viewpoint* boundIn(Scene& scene)
    {
        return static_cast<Viewpoint*>(scene.bindingStack<Viewpoint>().top());
    }

    /// From the viewer's coordinates to those that the node is placed in.
    [[nodiscard]] Affine pose() const
    {
        return Eigen::Translation3d(toVector(get(position_))) * toRotation(get(orientation_));
    }

    /// The smaller angle of the view. An OrthoViewpoint counts as one that sees all before it.
    [[nodiscard]] double fieldOfView() const
    {
        constexpr double widest = 3.14;
        const auto* angle = std::get_if<double>(&value(fieldOfView_));
        if (angle == nullptr) {
            return widest;
        }
        return *angle > 0 ? std::min(*angle, widest) : defaultFieldOfView;
    }

    [[nodiscard]] const std::string& description() const { return get(description_); }
    [[nodiscard]] bool jumps() const { return get(jump_); }
    [[nodiscard]] bool retainsUserOffsets() const { return get(retainUserOffsets_); }

private:
    Field<Tuple> position_ = field<Tuple>("position");
    Field<Tuple> orientation_ = field<Tuple>("orientation");
    Field<std::string> description_ = field<std::string>("description");
    FieldIndex fieldOfView_ = type().find("fieldOfView").value();
    Field<bool> jump_ = field<bool>("jump");
    Field<bool> retainUserOffsets_ = field<bool>("retainUserOffsets");
};

} // namespace scenesound::core
