#include "renderer/acoustics/side_path.h"

namespace scenesound::core {

double SidePath::length(const Vector3& source, const Vector3& listener) const
{
    if (listenerMirroring) {
        return (*listenerMirroring * listener - source).norm();
    }
    return (turns.front() - source).norm() + lengthThrough(turns) +
           (listener - turns.back()).norm();
}

Vector3 SidePath::arrival(const Vector3& source, const Vector3& listener) const
{
    if (listenerMirroring) {
        return listenerMirroring->linear().transpose() * (source - *listenerMirroring * listener);
    }
    return turns.back() - listener;
}

double lengthThrough(std::span<const Vector3> points)
{
    double length = 0;
    for (std::size_t index = 1; index < points.size(); ++index) {
        length += (points[index] - points[index - 1]).norm();
    }
    return length;
}

} // namespace scenesound::core
