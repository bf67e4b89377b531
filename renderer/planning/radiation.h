#pragma once

#include "renderer/back_end/mix_settings.h"
#include "renderer/planning/timeline.h"
#include "renderer/sound_tree/ellipsoids.h"

namespace scenesound::core {

/// How loudly and how far an emitter has been sounding. Sound that is on its way keeps the level
/// and the ellipsoids with which it left.
class Radiation {
public:
    struct Strength {
        double gain = 0;
        double nearness = 0; ///< See Ray.
    };

    Radiation(double time, double level, const Ellipsoids& ellipsoids,
              const Propagation& propagation);

    /// Adds a step. The values of the step before it held until `previousTime`.
    void add(double previousTime, double time, double level, const Ellipsoids& ellipsoids);

    // `offset` leads from where the emitter was at `time` to the listener.

    [[nodiscard]] Strength strength(double time, const Vector3& offset, Falloff falloff) const;

    /// The gain before attenuation.
    [[nodiscard]] double level(double time) const;

    [[nodiscard]] const Ellipsoids& ellipsoids(double time) const
    {
        return shapes_.blendAt(time).to.ellipsoids;
    }

    /// In seconds.
    [[nodiscard]] double travelTime(double time, const Vector3& offset) const;

    /// Turns the directions of the Sound's own coordinates into the world's. It may mirror them.
    [[nodiscard]] Matrix3 orientation(double time) const;

    /// No sound that can be heard has been on its way for longer.
    [[nodiscard]] double longestTravelTime() const { return farthestReach_ * slowness_; }

    /// In metres: nor has it come further.
    [[nodiscard]] double farthestReach() const { return farthestReach_; }

    [[nodiscard]] double lastChange() const { return shapes_.newest().time; }

    void forgetBefore(double time) { shapes_.forgetBefore(time); }

private:
    struct Shape {
        double level;
        Ellipsoids ellipsoids;
        double longestReach; ///< Only for an ellipsoidal wavefront.
    };

    [[nodiscard]] Shape makeShape(double level, const Ellipsoids& ellipsoids) const;

    Wavefront wavefront_;
    double slowness_; ///< Seconds a metre.
    double farthestReach_;
    Timeline<Shape> shapes_;
};

} // namespace scenesound::core
