#pragma once

#include "scenegraph/node.h"

namespace scenesound::core {

/// Where a fraction falls among the keys: `weight` of the way from key `from` to key `to`.
struct KeyInterval {
    std::size_t from = 0;
    std::size_t to = 0;
    double weight = 0;
};

/// Outside the keys the nearest one holds. At a repeated key the last one does (X3D 19.2.2).
KeyInterval locate(std::span<const float> keys, double fraction);

/// The standard's X3DInterpolatorNode. Keys that lack a value are left out.
class Interpolator : public Node {
public:
    Interpolator(Scene& scene, const NodeType& type);

    void prefetchParts(Hops hops) const noexcept override;

protected:
    /// Gives the output its first value, without an event, as the standard asks.
    void start() override;
    void receive(FieldIndex field, FieldValue value) override;

    [[nodiscard]] virtual FieldValue evaluate(const KeyInterval& interval) const = 0;

    [[nodiscard]] std::span<const float> keys() const { return keys_; }
    [[nodiscard]] std::span<const float> keyValues() const { return keyValues_; }
    [[nodiscard]] Tuple keyValue(std::size_t index) const;

    /// How many numbers one element of keyValue has.
    [[nodiscard]] std::size_t width() const { return width_; }

    /// A number or a tuple, as the output takes it.
    [[nodiscard]] FieldValue singleValue(const Tuple& tuple) const;

private:
    void findKeys();

    Field<double> setFraction_ = field<double>("set_fraction");
    Field<Floats> key_ = field<Floats>("key");
    Field<Floats> keyValue_ = field<Floats>("keyValue");
    FieldIndex valueChanged_;
    std::size_t width_;

    // Views of the fields.
    std::span<const float> keys_;
    std::span<const float> keyValues_;
};

} // namespace scenesound::core
