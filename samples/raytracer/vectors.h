#pragma once

#include <scenesound/space.h>

#include <cmath>

namespace raytracer {

using scenesound::Vec3;

/// Red, green and blue from 0 to 1.
using Color = Vec3;

inline Vec3 operator+(const Vec3& a, const Vec3& b)
{
    return {a.x + b.x, a.y + b.y, a.z + b.z};
}
inline Vec3 operator-(const Vec3& a, const Vec3& b)
{
    return {a.x - b.x, a.y - b.y, a.z - b.z};
}
inline Vec3 operator*(const Vec3& a, const Vec3& b)
{
    return {a.x * b.x, a.y * b.y, a.z * b.z};
}
inline Vec3 operator*(const Vec3& a, double factor)
{
    return {a.x * factor, a.y * factor, a.z * factor};
}
inline double dot(const Vec3& a, const Vec3& b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}
inline Vec3 cross(const Vec3& a, const Vec3& b)
{
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
inline double length(const Vec3& a)
{
    return std::sqrt(dot(a, a));
}
inline Vec3 normalized(const Vec3& a)
{
    return length(a) > 0 ? a * (1 / length(a)) : Vec3{0, 0, 1};
}
inline Vec3 mix(const Vec3& from, const Vec3& to, double share)
{
    return from + (to - from) * share;
}

} // namespace raytracer
