#pragma once

#include "apps/viewer/scene/fields.h"
#include "apps/viewer/scene/navigation_rules.h"
#include "nodes/navigation/viewpoint.h"
#include "nodes/pointing_device_sensor/pointing_sensor.h"

namespace scenesound::core::view {

/// In pixels.
struct Size {
    int width = 1280;
    int height = 720;

    [[nodiscard]] double aspectRatio() const { return static_cast<double>(width) / height; }
    bool operator==(const Size&) const = default;
};

/// How the world is put on the picture. Places on the picture run from 0, 0 at its top left to
/// 1, 1.
struct Camera {
    /// Takes the angle or the extent of a Viewpoint, which may be null, and the depths that show
    /// all within `bounds`. `zoom` narrows an orthographic view.
    void setLens(const Viewpoint* viewpoint, const NavigationRules& rules, const Box3& bounds,
                 double zoom);

    /// From the eye's coordinates to clip space. Depth runs from 1 at the near plane towards 0,
    /// where floats are densest, so that nothing is too far to be sorted.
    [[nodiscard]] Eigen::Matrix4f projection() const;

    [[nodiscard]] Sightline through(const Vector2& place) const;

    /// None behind the camera.
    [[nodiscard]] std::optional<Vector2> placeOf(const Vector3& point) const;

    [[nodiscard]] bool maySee(const Box3& box) const;

    /// How many metres the picture's height takes in at a point.
    [[nodiscard]] double heightAt(const Vector3& point) const;

    Affine pose = Affine::Identity();
    Size size;
    bool isOrthographic = false;

    /// What is seen of the plane 1 m ahead. For an orthographic view, of any.
    Eigen::AlignedBox2d window{Vector2(-1, -1), Vector2(1, 1)};

    double nearest = 0.125;
    double farthest = never;
};

} // namespace scenesound::core::view
