#include "apps/viewer/scene/camera.h"

namespace scenesound::core::view {

void Camera::setLens(const Viewpoint* viewpoint, const NavigationRules& rules, const Box3& bounds,
                     double zoom)
{
    const Floats* extent = viewpoint != nullptr ? viewpoint->find<Floats>("fieldOfView") : nullptr;
    isOrthographic = extent != nullptr && extent->size() >= 4 && (*extent)[0] < (*extent)[2] &&
                     (*extent)[1] < (*extent)[3];

    Vector2 centre = Vector2::Zero();
    const double* given = viewpoint != nullptr ? viewpoint->find<double>("fieldOfView") : nullptr;
    const double angle = given != nullptr && *given > 0 && *given < std::numbers::pi
                             ? *given
                             : Viewpoint::defaultFieldOfView;
    Vector2 reach = Vector2::Constant(std::tan(angle / 2));
    if (isOrthographic) {
        const Eigen::AlignedBox2d asked(Vector2((*extent)[0], (*extent)[1]),
                                        Vector2((*extent)[2], (*extent)[3]));
        centre = asked.center();
        reach = asked.sizes() / 2 / zoom;
    }

    // What the Viewpoint asks for is the least that is seen, whatever the picture's shape.
    reach = reach.cwiseMax(Vector2(reach.y() * size.aspectRatio(), reach.x() / size.aspectRatio()));
    window = {centre - reach, centre + reach};

    const double span = bounds.isEmpty() ? 0 : bounds.diagonal().norm();
    nearest = std::min(rules.avatar.radius / 2, span > 0 ? span / 100 : never);
    farthest = rules.visibilityLimit;
    if (viewpoint != nullptr) {
        const double givenNearest = viewpoint->get<double>("nearDistance");
        const double givenFarthest = viewpoint->get<double>("farDistance");
        nearest = givenNearest > 0 ? givenNearest : nearest;
        farthest = givenFarthest > nearest ? givenFarthest : farthest;
    }
    if (isOrthographic && farthest == never) {
        farthest = 2 * ((span > 0 ? bounds.exteriorDistance(pose.translation()) : 0) + span +
                        reach.norm());
    }
}

Eigen::Matrix4f Camera::projection() const
{
    const Vector2 scale = 2 * window.sizes().cwiseInverse();
    Eigen::Matrix4d matrix = Eigen::Matrix4d::Zero();
    matrix.diagonal().head<2>() = scale;
    if (isOrthographic) {
        matrix.col(3) << -scale.cwiseProduct(window.center()), farthest / (farthest - nearest), 1;
        matrix(2, 2) = 1 / (farthest - nearest);
    } else {
        matrix(2, 3) = nearest;
        matrix(3, 2) = -1;
    }
    return matrix.cast<float>();
}

Sightline Camera::through(const Vector2& place) const
{
    const Vector2 point =
        window.min() + window.sizes().cwiseProduct(Vector2(place.x(), 1 - place.y()));
    if (isOrthographic) {
        return {pose * Vector3(point.x(), point.y(), 0), -pose.linear().col(2)};
    }
    return {pose.translation(), pose.linear() * Vector3(point.x(), point.y(), -1).normalized()};
}

std::optional<Vector2> Camera::placeOf(const Vector3& point) const
{
    const Vector3 seen = pose.linear().transpose() * (point - pose.translation());
    if (-seen.z() < nearest) {
        return std::nullopt;
    }
    const Vector2 share = (seen.head<2>() / (isOrthographic ? 1 : -seen.z()) - window.min())
                              .cwiseQuotient(window.sizes());
    return Vector2(share.x(), 1 - share.y());
}

bool Camera::maySee(const Box3& box) const
{
    const Vector3 centre = pose.linear().transpose() * (box.center() - pose.translation());
    const Vector3 reach = pose.linear().transpose().cwiseAbs() * box.sizes() / 2;
    const double deepest = reach.z() - centre.z();
    const double scale = isOrthographic ? 1 : deepest;
    const Eigen::AlignedBox2d seen(window.min() * scale, window.max() * scale);
    return deepest >= nearest && -centre.z() - reach.z() <= farthest &&
           seen.intersects({(centre - reach).head<2>(), (centre + reach).head<2>()});
}

double Camera::heightAt(const Vector3& point) const
{
    return window.sizes().y() * (isOrthographic ? 1 : (point - pose.translation()).norm());
}

} // namespace scenesound::core::view
