#include "renderer/sound_tree/ellipsoids.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace scenesound::core {
namespace {

/// The outer surface belongs to the audible side: the default viewpoint lies exactly on a default
/// Sound's. This much is allowed for the rounding of a file's numbers.
constexpr double surfaceTolerance = 1e-5;

/// From the focus to the surface, at an angle to the axis whose cosine is given.
double radiusOf(Extent extent, double cosine)
{
    const auto [front, back] = extent;
    if (front == back) {
        return front;
    }
    if (front == 0 || back == 0) {
        // The ellipsoid is a piece of its own axis.
        const bool isOnAxis = std::abs(cosine) > 1 - 1e-9;
        return isOnAxis ? (cosine > 0 ? front : back) : 0;
    }
    return 2 * front * back / (front * (1 - cosine) + back * (1 + cosine));
}

double rampAlong(const Ray& ray, Falloff falloff)
{
    if (ray.distance <= ray.innerRadius * (1 + surfaceTolerance)) {
        return 1;
    }

    double share =
        std::min((ray.distance - ray.innerRadius) / (ray.outerRadius - ray.innerRadius), 1.0);
    if (falloff == Falloff::Quadratic &&
        10 * ray.innerRadius * (1 + surfaceTolerance) < ray.outerRadius) {
        share = 1 - (share - 1) * (share - 1);
    }
    return std::exp(-std::numbers::ln10 * share);
}

} // namespace

bool Ray::isInRange() const
{
    return distance <= outerRadius * (1 + surfaceTolerance);
}

double Ray::attenuation(Falloff falloff) const
{
    if (!isInRange()) {
        return 0;
    }
    if (rolloff == nullptr) {
        return rampAlong(*this, falloff);
    }
    const double gain = rolloff->law ? rolloff->law->gainAt(distance) : rampAlong(*this, falloff);
    return gain * rolloff->cone.gainAt(cosine);
}

double Ray::nearness() const
{
    return distance <= innerRadius ? 1 : innerRadius / distance;
}

Ellipsoids::Ellipsoids(const Matrix3& toWorld, const Vector3& axis, Extent inner, Extent outer,
                       std::shared_ptr<const Rolloff> rolloff)
    : toLocal_(toWorld.inverse()), inner_(inner), outer_(outer), rolloff_(std::move(rolloff)),
      isCollapsed_(!toLocal_.allFinite())
{
    if (isCollapsed_) {
        toLocal_.setZero();
        return;
    }
    axis_ = axis;

    // No eigenvalue of a matrix is above its largest sum of a row.
    const Matrix3 squared = toWorld.transpose() * toWorld;
    const double mostScale = std::sqrt(squared.cwiseAbs().rowwise().sum().maxCoeff());
    reachBound_ = mostScale * std::max(outer.front, outer.back);
}

Ray Ellipsoids::rayTo(const Vector3& offset) const
{
    if (isCollapsed_) {
        return {never, 0, 0};
    }
    const Vector3 local = toLocal_ * offset;
    const double distance = local.norm();
    const double cosine = distance > 0 ? std::clamp(local.dot(axis_) / distance, -1.0, 1.0) : 1;
    return {distance, radiusOf(inner_, cosine), radiusOf(outer_, cosine), cosine, rolloff_.get()};
}

Affine Ellipsoids::shapeOf(Extent extent) const
{
    if (isCollapsed_) {
        return Affine(Eigen::Scaling(0.0));
    }
    const double minor = std::sqrt(extent.front * extent.back);
    const Vector3 side = axis_.unitOrthogonal();
    Matrix3 axes;
    axes << side, axis_.cross(side), axis_;
    const Matrix3 toWorld = toLocal_.inverse() * axes;

    Affine shape;
    shape.linear() = toWorld * Eigen::Scaling(minor, minor, (extent.front + extent.back) / 2);
    shape.translation() = toWorld.col(2) * (extent.front - extent.back) / 2;
    return shape;
}

Rotation Ellipsoids::orientation() const
{
    const double sign = isMirrored() ? -1 : 1;
    return isCollapsed_ ? Rotation::Identity() : Rotation(withoutScale(sign * toLocal_.inverse()));
}

double Ellipsoids::longestReach() const
{
    if (isCollapsed_) {
        return 0;
    }

    // The surface is centre + shape * u, for all u of length 1.
    const double major = (outer_.front + outer_.back) / 2;
    const double minor = std::sqrt(outer_.front * outer_.back);
    const Matrix3 toWorld = toLocal_.inverse();
    const Matrix3 shape =
        toWorld * (minor * Matrix3::Identity() + (major - minor) * axis_ * axis_.transpose());
    const Vector3 centre = toWorld * axis_ * (outer_.front - outer_.back) / 2;

    // Each round moves u to where the surface's normal points away from the focus.
    double longest = 0;
    for (const Vector3& first : {axis_, Vector3(-axis_), Vector3(0.48, 0.6, 0.64)}) {
        Vector3 direction = first;
        for (int round = 0; round < 32; ++round) {
            const Vector3 point = centre + shape * direction;
            longest = std::max(longest, point.norm());
            direction = (shape.transpose() * point).normalized();
        }
    }
    return longest;
}

double Ellipsoids::wavefrontDistance(const Vector3& offset, double longestReach) const
{
    // Across an ellipsoid that is next to flat, the front would never arrive.
    constexpr double mostSlowing = 1000;
    const Ray ray = rayTo(offset);
    const double limit = mostSlowing * offset.norm();
    return ray.outerRadius > 0 ? std::min(longestReach * ray.distance / ray.outerRadius, limit)
                               : limit;
}

} // namespace scenesound::core
