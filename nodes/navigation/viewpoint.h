#pragma once

#include "nodes/geometry.h"
#include "scenegraph/scene.h"

namespace scenesound {

/// Viewpoint, OrthoViewpoint and GeoViewpoint, which share one stack (X3D 23.3.1).
class Viewpoint : public BindableNode {
public:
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

    [[nodiscard]] const std::string& description() const { return get(description_); }
    [[nodiscard]] bool jumps() const { return get(jump_); }
    [[nodiscard]] bool retainsUserOffsets() const { return get(retainUserOffsets_); }

private:
    Field<Tuple> position_ = field<Tuple>("position");
    Field<Tuple> orientation_ = field<Tuple>("orientation");
    Field<std::string> description_ = field<std::string>("description");
    Field<bool> jump_ = field<bool>("jump");
    Field<bool> retainUserOffsets_ = field<bool>("retainUserOffsets");
};

} // namespace scenesound
