#pragma once

#include "nodes/sound/sound_node.h"
#include "scenegraph/diagnostics.h"

namespace scenesound::core {

/// What Sound and SpatialSound share.
class PlacedSound : public SoundNode {
public:
    using SoundNode::SoundNode;

    [[nodiscard]] Vector3 position() const final { return toVector(get(location_)); }

    [[nodiscard]] Vector3 direction() const final
    {
        return hasDirection() ? toVector(get(direction_)).normalized() : Vector3::UnitZ();
    }

    [[nodiscard]] double intensity() const final { return std::clamp(get(intensity_), 0.0, 1.0); }
    [[nodiscard]] double priority() const final { return std::clamp(get(priority_), 0.0, 1.0); }
    [[nodiscard]] Delivery delivery() const override { return {get(spatialize_)}; }

protected:
    void start() override
    {
        warnUnlessUsed(intensity_, intensity());
        warnUnlessUsed(priority_, priority());
    }

    [[nodiscard]] bool hasDirection() const { return toVector(get(direction_)).squaredNorm() > 0; }

    void warnUnlessUsed(Field<double> field, double used) const
    {
        if (get(field) != used) {
            warn(type().name() + "'s " + type().field(field).name + " " + toText(get(field)) +
                 " is out of range; " + toText(used) + " is used");
        }
    }

private:
    Field<Tuple> location_ = field<Tuple>("location");
    Field<Tuple> direction_ = field<Tuple>("direction");
    Field<double> intensity_ = field<double>("intensity");
    Field<double> priority_ = field<double>("priority");
    Field<bool> spatialize_ = field<bool>("spatialize");
};

} // namespace scenesound::core
