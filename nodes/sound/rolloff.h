#pragma once

#include <cstdint>
#include <numbers>
#include <optional>

namespace scenesound::core {

/// How a level falls with the distance d, in the manner of game audio libraries. All are 1 at the
/// reference distance r.
struct DistanceLaw {
    enum class Kind : std::uint8_t { Linear, Inverse, Exponential };

    /// In metres. Under a law that never comes to 0, a sound is heard so far.
    static constexpr double farthestReach = 1e5;

    /// 1 / (1 + rolloff (d - r) / r), with d and then the gain held within their bounds.
    static DistanceLaw inverse(double reference, double rolloff, double leastGain,
                               double greatestGain);

    /// 1 - (d - r) slope, from 1 down to 0.
    static DistanceLaw linear(double reference, double slope);

    /// From 1 at the nearer distance down to 1 - fall at the other, and level beyond them.
    static DistanceLaw linearBetween(double first, double second, double fall);

    /// (d / r)^-rolloff, and 1 within r.
    static DistanceLaw exponential(double reference, double rolloff);

    static DistanceLaw constant(double gain);

    [[nodiscard]] double gainAt(double distance) const;

    /// Beyond this distance there is nothing to hear.
    [[nodiscard]] double reach() const;

    /// Where it has first fallen to this gain, or else as far as it will.
    [[nodiscard]] double distanceOfGain(double gain) const;

    Kind kind = Kind::Linear;
    double reference = 1;
    double slope = 0; ///< For each metre, at the reference distance.
    double leastDistance = 0;
    double greatestDistance = farthestReach;
    double leastGain = 0;
    double greatestGain = 1;
};

/// Full level within one cone round a sound's direction, and a lower one outside another.
struct Cone {
    /// In radians, from side to side.
    double innerAngle = 2 * std::numbers::pi;
    double outerAngle = 2 * std::numbers::pi;
    double outerGain = 0;

    /// For a direction whose angle to the axis has this cosine. Between the cones it is linear in
    /// the angle.
    [[nodiscard]] double gainAt(double cosine) const;
};

/// What shapes a Sound's level beyond the standard's ellipsoids.
struct Rolloff {
    /// Takes the place of the ramp between the ellipsoids. The outer one still bounds the sound.
    std::optional<DistanceLaw> law;
    Cone cone;
};

} // namespace scenesound::core
