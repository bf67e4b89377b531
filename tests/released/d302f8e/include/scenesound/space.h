#pragma once

#include <array>

namespace scenesound {

// Space is right-handed and in metres. An unturned listener faces -Z, with +X right and +Y up.

struct Vec3 {
    double x = 0;
    double y = 0;
    double z = 0;

    bool operator==(const Vec3&) const = default;
};

/// Where something is and which way it faces. The two directions need not be of length 1 nor at
/// right angles, but must not be parallel.
struct Pose {
    Vec3 position = {};
    Vec3 forward = {0, 0, -1};
    Vec3 up = {0, 1, 0};

    bool operator==(const Pose&) const = default;
};

/// An affine transform, column after column as OpenGL has it.
struct Matrix4 {
    std::array<double, 16> elements = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};

    [[nodiscard]] Vec3 transformDirection(const Vec3& direction) const
    {
        const auto& [x, y, z] = direction;
        return {elements[0] * x + elements[4] * y + elements[8] * z,
                elements[1] * x + elements[5] * y + elements[9] * z,
                elements[2] * x + elements[6] * y + elements[10] * z};
    }

    [[nodiscard]] Vec3 transformPoint(const Vec3& point) const
    {
        const Vec3 turned = transformDirection(point);
        return {turned.x + elements[12], turned.y + elements[13], turned.z + elements[14]};
    }

    bool operator==(const Matrix4&) const = default;
};

} // namespace scenesound
