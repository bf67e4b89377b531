#pragma once

#include "nodes/interpolation/interpolator.h"

namespace scenesound::core {

/// ScalarInterpolator, PositionInterpolator and PositionInterpolator2D.
class LinearInterpolator : public Interpolator {
public:
    using Interpolator::Interpolator;

protected:
    [[nodiscard]] FieldValue evaluate(const KeyInterval& interval) const override;
};

/// Along the shorter arc, at a steady rate.
class OrientationInterpolator : public Interpolator {
public:
    using Interpolator::Interpolator;

protected:
    [[nodiscard]] FieldValue evaluate(const KeyInterval& interval) const override;
};

/// In hue, saturation and value.
class ColorInterpolator : public Interpolator {
public:
    using Interpolator::Interpolator;

protected:
    [[nodiscard]] FieldValue evaluate(const KeyInterval& interval) const override;
};

/// CoordinateInterpolator and CoordinateInterpolator2D: many points for each key.
class CoordinateInterpolator : public Interpolator {
public:
    using Interpolator::Interpolator;

protected:
    [[nodiscard]] FieldValue evaluate(const KeyInterval& interval) const override;
    [[nodiscard]] virtual Tuple blend(const Tuple& from, const Tuple& to, double weight) const;
};

/// Many unit vectors for each key, each along a great circle.
class NormalInterpolator : public CoordinateInterpolator {
public:
    using CoordinateInterpolator::CoordinateInterpolator;

protected:
    [[nodiscard]] Tuple blend(const Tuple& from, const Tuple& to, double weight) const override;
};

} // namespace scenesound::core
