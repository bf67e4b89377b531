#include "nodes/interpolation/spline_interpolators.h"

#include <algorithm>

namespace scenesound::core {
namespace {

/// The axis of a turn, as long as its angle.
Vector3 rotationVector(const Rotation& rotation)
{
    const Eigen::AngleAxisd turn(rotation);
    return turn.angle() * turn.axis();
}

/// Speeds up evenly for the first `leaving` of the way, and slows down for the last `arriving`.
double ease(double progress, double leaving, double arriving)
{
    const double sum = leaving + arriving;
    if (sum <= 0) {
        return progress;
    }
    if (sum > 1) {
        leaving /= sum;
        arriving /= sum;
    }

    const double scale = 1 / (2 - leaving - arriving);
    if (progress < leaving) {
        return scale * progress * progress / leaving;
    }
    if (progress <= 1 - arriving) {
        return scale * (2 * progress - leaving);
    }
    return 1 - scale * (1 - progress) * (1 - progress) / arriving;
}

} // namespace

FieldValue SplineInterpolator::evaluate(const KeyInterval& interval) const
{
    const double length = keys()[interval.to] - keys()[interval.from];
    const double done = interval.weight;
    const double left = 1 - done;

    const Vector3 result = left * left * (1 + 2 * done) * point(interval.from) +
                           done * done * (1 + 2 * left) * point(interval.to) +
                           done * left * left * tangent(interval.from, length) -
                           done * done * left * tangent(interval.to, length);
    return singleValue(toTuple(result));
}

bool SplineInterpolator::isClosed() const
{
    return get(closed_) && keys().size() > 2 && point(0) == point(keys().size() - 1);
}

std::optional<Vector3> SplineInterpolator::authoredVelocity(std::size_t index) const
{
    const std::size_t last = keys().size() - 1;
    const std::size_t count = get(keyVelocity_).size() / width();

    // Just two velocities are those of the two ends.
    const bool isEndOfTwo = count == 2 && (index == 0 || index == last);
    if (count != last + 1 && !isEndOfTwo) {
        return std::nullopt;
    }

    const Vector3 velocity =
        toVector(elementOf(get(keyVelocity_), std::min(index, count - 1), width()));
    if (!get(normalizeVelocity_)) {
        return velocity;
    }

    double pathLength = 0;
    for (std::size_t key = 0; key < last; ++key) {
        pathLength += (point(key + 1) - point(key)).norm();
    }
    return pathLength * velocity.normalized();
}

Vector3 SplineInterpolator::tangent(std::size_t index, double pieceLength) const
{
    const std::span<const float> times = keys();
    const std::size_t last = times.size() - 1;
    const std::optional<Vector3> authored = authoredVelocity(index);

    if ((index == 0 || index == last) && !isClosed()) {
        return authored.value_or(Vector3::Zero());
    }

    const std::size_t before = index == 0 ? last - 1 : index - 1;
    const std::size_t after = index == last ? 1 : index + 1;
    const Vector3 velocity = authored.value_or((point(after) - point(before)) / 2);

    // Scaled so that the speed is the same on both sides of unevenly spaced keys.
    const double span = (times[before + 1] - times[before]) + (times[after] - times[after - 1]);
    return span > 0 ? Vector3(2 * pieceLength / span * velocity) : Vector3::Zero();
}

FieldValue SquadOrientationInterpolator::evaluate(const KeyInterval& interval) const
{
    const double weight = interval.weight;
    const Rotation direct =
        toRotation(keyValue(interval.from)).slerp(weight, toRotation(keyValue(interval.to)));
    const Rotation guided = controlPoint(interval.from).slerp(weight, controlPoint(interval.to));
    return toTuple(direct.slerp(2 * weight * (1 - weight), guided));
}

Rotation SquadOrientationInterpolator::controlPoint(std::size_t index) const
{
    Rotation here = toRotation(keyValue(index));
    if (index == 0 || index + 1 == keys().size()) {
        return here;
    }

    const Vector3 bend = rotationVector(here.conjugate() * toRotation(keyValue(index - 1))) +
                         rotationVector(here.conjugate() * toRotation(keyValue(index + 1)));
    return here * toRotation({bend.x(), bend.y(), bend.z(), -bend.norm() / 4});
}

void EaseInEaseOut::receive(FieldIndex field, FieldValue value)
{
    if (field != setFraction_) {
        Node::receive(field, std::move(value));
        return;
    }

    const Floats& easing = get(easeInEaseOut_);
    const auto keys = std::span(get(key_)).first(std::min(get(key_).size(), easing.size() / 2));
    if (keys.empty()) {
        return;
    }

    const auto [from, to, weight] = locate(keys, std::get<double>(value));
    const double eased = ease(weight, easing[2 * from + 1], easing[2 * to]);
    emit(modifiedFraction_, keys[from] + eased * (keys[to] - keys[from]));
}

} // namespace scenesound::core
