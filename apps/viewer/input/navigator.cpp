#include "apps/viewer/input/navigator.h"

#include <numbers>

namespace scenesound::core::view {

namespace {

constexpr double turningSpeed = 1.3; ///< In radians a second.
constexpr double hurry = 4;
constexpr double gravity = 9.81;

Matrix3 turnAbout(const Vector3& axis, double angle)
{
    return Eigen::AngleAxisd(angle, axis).toRotationMatrix();
}

/// A model is turned about its middle. Within a world, what lies ahead is.
Vector3 naturalCentre(const Affine& pose, const Surroundings& surroundings)
{
    const Box3& bounds = surroundings.list.bounds();
    if (surroundings.centre || bounds.isEmpty()) {
        return surroundings.centre.value_or(Vector3::Zero());
    }
    if (bounds.exteriorDistance(pose.translation()) > bounds.diagonal().norm() / 10) {
        return bounds.center();
    }
    const Sightline ahead(pose.translation(), -pose.linear().col(2));
    const std::optional<Hit> hit = castRay(surroundings.list, ahead, Targets::Visible);
    return ahead.pointAt(hit ? hit->distance : std::max(ahead.origin().norm(), 1.0));
}

/// Turns the head, but never over the top.
void lookAround(Affine& pose, double left, double upwards, const Vector3& up)
{
    constexpr double steepest = std::numbers::pi / 2 - 0.01;
    const double pitch = std::asin(std::clamp(-pose.linear().col(2).dot(up), -1.0, 1.0));
    const double allowed =
        std::clamp(pitch + upwards, std::min(-steepest, pitch), std::max(steepest, pitch)) - pitch;
    pose.linear() = turnAbout(up, left) * pose.linear() * turnAbout(Vector3::UnitX(), allowed);
}

} // namespace

void Navigator::setMode(Mode mode)
{
    mode_ = mode;
    centre_.reset();
    fallingSpeed_ = 0;
    isHovering_ = false;
}

void Navigator::restart(const std::optional<Vector3>& centre, double zoom)
{
    centre_ = centre;
    zoom_ = zoom;
    fallingSpeed_ = 0;
    isHovering_ = centre.has_value();
    isSurveying = false;
}

Affine Navigator::steer(const Affine& pose, const Steering& steering, double interval,
                        const Surroundings& surroundings)
{
    if (mode_ == Mode::None) {
        return pose;
    }
    return mode_ == Mode::Examine ? examine(pose, steering, interval, surroundings)
                                  : travel(pose, steering, interval, surroundings);
}

Affine Navigator::examine(Affine pose, const Steering& steering, double interval,
                          const Surroundings& surroundings)
{
    constexpr double nearerPerNotch = 0.87;
    const Vector3& up = surroundings.rules.avatar.up;

    if (!steering.thrust.isZero() || steering.turn != 0) {
        // A world of any size is crossed in a reasonable time.
        const Box3& bounds = surroundings.list.bounds();
        const double span = bounds.isEmpty() ? 0 : bounds.diagonal().norm();
        const double speed =
            std::clamp(span / 4, std::min(surroundings.rules.speed, span > 0 ? span : never),
                       3 * std::max(surroundings.rules.speed, 1.0));
        lookAround(pose, steering.turn * turningSpeed * interval, 0, up);
        pose.translate(steering.thrust * speed * pace * (steering.isHurried ? hurry : 1) *
                       interval);
        centre_.reset();
    }
    if (steering.primaryDrag.isZero() && steering.secondaryDrag.isZero() && steering.wheel == 0) {
        return pose;
    }

    Vector3& centre = centre_ ? *centre_ : centre_.emplace(naturalCentre(pose, surroundings));
    const Vector2 angles = -std::numbers::pi * steering.primaryDrag;
    const Matrix3 turn = turnAbout(up, angles.x()) * turnAbout(pose.linear().col(0), angles.y());
    pose.linear() = turn * pose.linear();
    pose.translation() = centre + turn * (pose.translation() - centre);

    const Vector2 shift = steering.secondaryDrag * surroundings.camera.heightAt(centre);
    const Vector3 pan = pose.linear() * Vector3(-shift.x(), shift.y(), 0);
    pose.translation() += pan;
    centre += pan;

    const double factor = std::pow(nearerPerNotch, steering.wheel);
    if (surroundings.camera.isOrthographic) {
        zoom_ = std::clamp(zoom_ / factor, 1e-6, 1e6);
    } else {
        // Right at the centre, the way out would take for ever.
        const Vector3 offset = pose.translation() - centre;
        const double least = std::min(2 * surroundings.camera.nearest, offset.norm());
        pose.translation() = centre + offset.normalized() * std::max(factor * offset.norm(), least);
    }
    return pose;
}

Affine Navigator::travel(Affine pose, const Steering& steering, double interval,
                         const Surroundings& surroundings)
{
    // As seconds of travel.
    constexpr double notch = 0.5;
    constexpr double dragOverPicture = 10;
    constexpr double radiansOverPicture = 1.6;

    const Avatar& avatar = surroundings.rules.avatar;
    const bool isWalking = mode_ == Mode::Walk;

    const Vector2 look = -radiansOverPicture * steering.primaryDrag;
    if (steering.turn != 0 || !look.isZero()) {
        lookAround(pose, look.x() + steering.turn * turningSpeed * interval, look.y(), avatar.up);
    }

    const Vector2 drag = dragOverPicture * steering.secondaryDrag;
    const Vector3 way = steering.thrust.normalized() * interval +
                        Vector3(drag.x(), 0, drag.y() - notch * steering.wheel);
    const Vector3 right = pose.linear().col(0);
    const Vector3 back =
        isWalking ? right.cross(avatar.up).normalized() : Vector3(pose.linear().col(2));
    const Vector3 motion =
        (way.z() * back + (isWalking ? Vector3(way.x() * avatar.up.cross(back))
                                     : Vector3(way.x() * right + way.y() * avatar.up))) *
        surroundings.rules.speed * pace * (steering.isHurried ? hurry : 1);

    const Body body(surroundings.list, avatar, isWalking);
    if (!motion.isZero(0)) {
        isHovering_ = false;
        pose.translation() = body.move(pose.translation(), motion);
    }

    // Where there is no ground at all, nobody wants to fall for ever.
    if (isWalking && !isHovering_) {
        const double height = body.heightAboveGround(pose.translation()).value_or(avatar.height);
        pose.translation() -= avatar.up * fall(height, avatar, interval);
    }
    return pose;
}

/// Returns by how much the eyes sink. Steps are taken smoothly, as a leap would be heard.
double Navigator::fall(double heightAboveGround, const Avatar& avatar, double interval)
{
    constexpr double climbingTime = 0.08;
    constexpr double tolerance = 1e-4;

    const double excess = heightAboveGround - avatar.height;
    if (excess <= tolerance * avatar.height) {
        fallingSpeed_ = 0;
        return excess < -tolerance * avatar.height
                   ? excess * (1 - std::exp(-interval / climbingTime))
                   : 0;
    }
    fallingSpeed_ += gravity * avatar.height / Avatar().height * interval;
    return std::min(fallingSpeed_ * interval, excess);
}

Affine poseFacing(const Vector3& position, const Vector3& target, const Vector3& up)
{
    Matrix3 axes = Matrix3::Zero();
    axes.col(1) = up;
    axes.col(2) = position - target;

    Affine pose = Affine::Identity();
    pose.linear() = withoutScale(axes);
    pose.translation() = position;
    return pose;
}

} // namespace scenesound::core::view
