#include "apps/viewer/overlays/ellipsoid.h"

namespace scenesound::core::view {

Ellipsoid::Ellipsoid(const Matrix4& shape, const Vector3& position) : focus(position)
{
    fromSphere.matrix() = Eigen::Map<const Eigen::Matrix4d>(shape.elements.data()).topRows<3>();
    fromSphere.translation() += position;
}

Box3 Ellipsoid::bounds() const
{
    const Vector3 reach = fromSphere.linear().rowwise().norm();
    return {fromSphere.translation() - reach, fromSphere.translation() + reach};
}

double Ellipsoid::reachTowards(const Vector3& direction) const
{
    const Affine toSphere = fromSphere.inverse();
    const Vector3 origin = toSphere * focus;
    const Vector3 way = toSphere.linear() * direction.normalized();
    const double along = origin.dot(way);
    const double reach =
        (std::sqrt(along * along + way.squaredNorm() * (1 - origin.squaredNorm())) - along) /
        way.squaredNorm();
    return std::isfinite(reach) ? reach : 0;
}

double Ellipsoid::longestReach() const
{
    // Each round takes the point of the surface that lies farthest in the direction of the last.
    constexpr int rounds = 8;
    double longest = 0;
    for (const Vector3& start :
         {Vector3(1, 0, 0), Vector3(0, 1, 0), Vector3(0, 0, 1), Vector3(0, 0, -1)}) {
        Vector3 offset = fromSphere * start - focus;
        for (int round = 0; round < rounds; ++round) {
            offset = fromSphere * (fromSphere.linear().transpose() * offset).normalized() - focus;
        }
        longest = std::max(longest, offset.norm());
    }
    return longest;
}

Ellipsoid Ellipsoid::scaled(double factor) const
{
    Ellipsoid result = *this;
    result.fromSphere.linear() *= factor;
    result.fromSphere.translation() = focus + factor * (fromSphere.translation() - focus);
    return result;
}

} // namespace scenesound::core::view
