#pragma once

#include "nodes/geometry.h"
#include "scenegraph/node.h"

namespace scenesound::core {

/// The line along which the user points. Its direction has length 1.
using Sightline = Eigen::ParametrizedLine<double, 3>;

/// Where the pointer meets a surface.
struct SurfacePoint {
    Vector3 position = Vector3::Zero();
    Vector3 normal = Vector3::UnitZ();
    Eigen::Vector2d textureCoordinates{0.5, 0.5};
};

/// The standard's X3DPointingDeviceSensorNode (X3D 20.2). The host tells it what the pointer does,
/// in the sensor's own coordinates and within a cascade.
class PointingSensor : public Node {
public:
    using Node::Node;

    [[nodiscard]] bool isEnabled() const { return get(enabled_); }
    [[nodiscard]] const std::string& description() const { return get(description_); }

    /// The pointer has come to the sensor's geometry, or has moved on it.
    void pointAt(const SurfacePoint& point);
    void pointAway();

    /// The button goes down. That counts only if the pointer is on the geometry.
    void grab(const Sightline& sightline, const Vector3& point);
    void drag(const Sightline& sightline);
    void letGo();

protected:
    [[nodiscard]] bool isOver() const { return get(isOver_); }

    void receive(FieldIndex field, FieldValue value) override;

    // Only while it is enabled.

    virtual void pointedAt(const SurfacePoint& /*point*/) {}
    virtual void grabbed(const Sightline& /*sightline*/, const Vector3& /*point*/) {}
    virtual void dragged(const Sightline& /*sightline*/) {}
    virtual void released() {}

private:
    Field<bool> enabled_ = field<bool>("enabled");
    Field<std::string> description_ = field<std::string>("description");
    Field<bool> isOver_ = field<bool>("isOver");
    Field<bool> isActive_ = field<bool>("isActive");
};

} // namespace scenesound::core
