#include "nodes/shape/extrusion.h"

#include "scenegraph/node.h"

#include <algorithm>

namespace scenesound::core {
namespace {

struct SpinePoint {
    Vector3 position;
    Vector3 along;  ///< The cross-section's Y axis.
    Vector3 across; ///< Its Z axis, or zero where the spine does not bend.
};

std::vector<SpinePoint> analyseSpine(const Floats& spine)
{
    const std::size_t count = spine.size() / 3;
    const auto at = [&](std::size_t index) { return toVector(elementOf(spine, index, 3)); };
    const bool isClosed = count > 2 && at(0) == at(count - 1);

    std::vector<SpinePoint> points;
    for (std::size_t index = 0; index < count; ++index) {
        const Vector3 here = at(index);
        const Vector3 before = index > 0 ? at(index - 1) : at(isClosed ? count - 2 : index);
        const Vector3 after = index + 1 < count ? at(index + 1) : at(isClosed ? 1 : index);
        points.push_back({here, after - before, (after - here).cross(before - here)});
    }
    return points;
}

/// The Z axis that the start of the spine takes: that of its first bend, or for a straight spine
/// the Z axis turned as the Y axis must be to lie along it.
Vector3 firstAcross(const std::vector<SpinePoint>& points)
{
    for (const SpinePoint& point : points) {
        if (!point.across.isZero()) {
            return point.across;
        }
    }
    const Vector3 along = points.front().along.normalized();
    const Vector3 axis = Vector3::UnitY().cross(along);
    return toRotation({axis.x(), axis.y(), axis.z(), std::atan2(axis.norm(), along.y())}) *
           Vector3::UnitZ();
}

/// A list that is too short repeats its last element.
Tuple elementOrLast(const Floats& values, std::size_t index, std::size_t width, Tuple ifEmpty)
{
    const std::size_t count = values.size() / width;
    return count == 0 ? ifEmpty : elementOf(values, std::min(index, count - 1), width);
}

} // namespace

std::vector<Affine> crossSectionFrames(const Node& extrusion)
{
    const auto values = [&](std::string_view name) -> const Floats& {
        return extrusion.get(extrusion.field<Floats>(name));
    };
    const std::vector<SpinePoint> points = analyseSpine(values("spine"));
    if (points.empty()) {
        return {};
    }

    std::vector<Affine> frames;
    Vector3 across = firstAcross(points);
    for (const SpinePoint& point : points) {
        if (!point.across.isZero()) {
            across = point.across.dot(across) < 0 ? Vector3(-point.across) : point.across;
        }
        Matrix3 axes = Matrix3::Zero();
        axes.col(1) = point.along;
        axes.col(2) = across;

        const Tuple scale = elementOrLast(values("scale"), frames.size(), 2, {1, 1});
        const Rotation turn =
            toRotation(elementOrLast(values("orientation"), frames.size(), 4, {}));

        Affine& frame = frames.emplace_back();
        frame.translation() = point.position;
        frame.linear() = withoutScale(axes) * turn.toRotationMatrix() *
                         Vector3(scale[0], 1, scale[1]).asDiagonal();
    }
    return frames;
}

} // namespace scenesound::core
