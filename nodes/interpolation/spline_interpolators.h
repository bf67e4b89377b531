#pragma once

#include "nodes/geometry.h"
#include "nodes/interpolation/interpolator.h"

namespace scenesound::core {

/// SplineScalarInterpolator, SplinePositionInterpolator and SplinePositionInterpolator2D: Hermite
/// splines (X3D 19.2.4).
class SplineInterpolator : public Interpolator {
public:
    using Interpolator::Interpolator;

protected:
    [[nodiscard]] FieldValue evaluate(const KeyInterval& interval) const override;

private:
    [[nodiscard]] Vector3 point(std::size_t index) const { return toVector(keyValue(index)); }
    [[nodiscard]] bool isClosed() const;
    [[nodiscard]] std::optional<Vector3> authoredVelocity(std::size_t index) const;

    /// The tangent at a key, for a piece of the curve that spans `pieceLength` of the keys.
    [[nodiscard]] Vector3 tangent(std::size_t index, double pieceLength) const;

    Field<bool> closed_ = field<bool>("closed");
    Field<Floats> keyVelocity_ = field<Floats>("keyVelocity");
    Field<bool> normalizeVelocity_ = field<bool>("normalizeVelocity");
};

/// Shoemake's spherical quadrangle interpolation (X3D 19.4.13).
class SquadOrientationInterpolator : public Interpolator {
public:
    using Interpolator::Interpolator;

protected:
    [[nodiscard]] FieldValue evaluate(const KeyInterval& interval) const override;

private:
    [[nodiscard]] Rotation controlPoint(std::size_t index) const;
};

/// Bends a fraction so that motion slows down near the keys (X3D 19.4.4).
class EaseInEaseOut : public Node {
public:
    using Node::Node;

protected:
    void receive(FieldIndex field, FieldValue value) override;

private:
    Field<double> setFraction_ = field<double>("set_fraction");
    Field<Floats> key_ = field<Floats>("key");
    Field<Floats> easeInEaseOut_ = field<Floats>("easeInEaseOut");
    Field<double> modifiedFraction_ = field<double>("modifiedFraction_changed");
};

} // namespace scenesound::core
