#include "apps/viewer/input/body.h"
#include <utility>

namespace scenesound::core::view {

Body::Body(const DisplayList& list, const Avatar& avatar, bool isWalking)
    : list_(list), avatar_(avatar), isWalking_(isWalking), balls_{Vector3::Zero()}
{
    constexpr double mostBalls = 8;

    const double lowest = avatar.height - avatar.stepHeight - avatar.radius;
    if (isWalking && lowest > 0) {
        const auto count = static_cast<int>(std::min(std::ceil(lowest / avatar.radius), mostBalls));
        for (int ball = 1; ball <= count; ++ball) {
            balls_.emplace_back(-avatar.up * lowest * ball / count);
        }
    }
}

Vector3 Body::move(Vector3 position, const Vector3& motion) const
{
    constexpr double mostStrides = 32;
    constexpr int mostPushes = 4;

    const auto strides =
        static_cast<int>(std::min(std::ceil(2 * motion.norm() / avatar_.radius), mostStrides));
    for (int stride = 0; stride < strides; ++stride) {
        // A stride that is longer than the body must not leap a wall.
        double length = motion.norm() / strides;
        const Sightline way(position, motion.normalized());
        if (const auto hit = castRay(list_, way, Targets::Obstacles, length + avatar_.radius / 2)) {
            length = std::max(hit->distance - avatar_.radius / 2, 0.0);
        }

        Vector3 before = std::exchange(position, way.pointAt(length));
        for (int count = 0; count < mostPushes; ++count) {
            const Vector3 push = pushAt(position);
            if (push.isZero(0)) {
                break;
            }
            position += push;
        }
        if (isWalking_ && isTooSteep(before, position)) {
            return before;
        }
    }
    return position;
}

std::optional<double> Body::heightAboveGround(const Vector3& position) const
{
    const std::optional<Hit> hit = castRay(list_, {position, -avatar_.up}, Targets::Obstacles);
    return hit ? std::optional(hit->distance) : std::nullopt;
}

bool Body::isTooSteep(const Vector3& from, const Vector3& to) const
{
    constexpr double cosineOfSteepest = 0.5;

    const std::optional<Hit> ground =
        castRay(list_, {to, -avatar_.up}, Targets::Obstacles, avatar_.height);
    return ground && ground->faceNormal.dot(avatar_.up) < cosineOfSteepest &&
           ground->faceNormal.dot(to - from) < 0;
}

std::vector<std::size_t> Body::touchedAt(const Vector3& position) const
{
    constexpr double margin = 1.02;

    std::vector<std::size_t> entries;
    for (const Vector3& ball : balls_) {
        for (const Contact& contact : contactsOf(list_, position + ball, margin * avatar_.radius)) {
            entries.push_back(contact.shape->entry);
        }
    }
    return entries;
}

Vector3 Body::pushAt(const Vector3& position) const
{
    constexpr double tolerance = 1e-6;
    constexpr double steepestCeiling = 0.3;

    Vector3 deepest = Vector3::Zero();
    for (const Vector3& ball : balls_) {
        for (const Contact& contact :
             contactsOf(list_, position + ball, (1 - tolerance) * avatar_.radius)) {
            const Vector3 offset = position + ball - contact.point;
            Vector3 way = offset.normalized();

            // Walls do not lift one who walks, and a low ceiling does not push them aside.
            if (isWalking_) {
                way -= avatar_.up * avatar_.up.dot(way);
                way = way.norm() > steepestCeiling ? Vector3(way / way.squaredNorm())
                                                   : Vector3::Zero();
            }
            if (const Vector3 push = way * (avatar_.radius - offset.norm());
                push.norm() > deepest.norm()) {
                deepest = push;
            }
        }
    }
    return deepest;
}

} // namespace scenesound::core::view
