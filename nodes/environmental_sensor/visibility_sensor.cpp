#include "nodes/environmental_sensor/visibility_sensor.h"

#include "nodes/navigation/navigation_info.h"
#include "nodes/navigation/viewpoint.h"

#include <algorithm>
#include <array>
#include <utility>

namespace scenesound::core {

bool VisibilitySensor::noticeChanges()
{
    const Viewpoint* viewpoint = Viewpoint::boundIn(scene());
    const NavigationInfo* navigation = NavigationInfo::boundIn(scene());
    const double angle =
        viewpoint != nullptr ? viewpoint->fieldOfView() : Viewpoint::defaultFieldOfView;
    const double limit = navigation != nullptr ? navigation->visibilityLimit() : never;

    const bool hasNewAngle = std::exchange(fieldOfView_, angle) != angle;
    return std::exchange(visibilityLimit_, limit) != limit || hasNewAngle;
}

bool VisibilitySensor::senses(const Affine& placement, const Viewer& viewer) const
{
    // Players take the size that bounding boxes have when they are unknown for one without bounds.
    if (size().minCoeff() < 0) {
        return true;
    }

    // The field of view is the smaller of the view's two angles (X3D 23.4.6).
    const double slope = std::tan(fieldOfView_ / 2);
    const double across = slope * std::max(viewer.aspectRatio, 1.0);
    const double upwards = slope / std::min(viewer.aspectRatio, 1.0);

    const Affine toViewer = poseOf(viewer).inverse(Eigen::Isometry) * placement;
    const Vector3 middle = toViewer * center();
    const Matrix3 halfEdges = toViewer.linear() * (size() / 2).asDiagonal();
    const auto nearestAlong = [&](const Vector3& outwards) {
        return outwards.dot(middle) - (halfEdges.transpose() * outwards).cwiseAbs().sum();
    };

    const std::array sides{Vector3(1, 0, across), Vector3(-1, 0, across), Vector3(0, 1, upwards),
                           Vector3(0, -1, upwards), Vector3(0, 0, 1)};
    return nearestAlong({0, 0, -1}) <= visibilityLimit_ &&
           std::ranges::all_of(sides, [&](const Vector3& side) { return nearestAlong(side) <= 0; });
}

} // namespace scenesound::core
