#include "nodes/sound/spatial_sound.h"

namespace scenesound::core {

Extent SpatialSound::inner() const
{
    const DistanceLaw& law = *rolloff()->law;
    const double radius = std::min(law.reference, law.reach());
    return {radius, radius};
}

Extent SpatialSound::outer() const
{
    const double radius = rolloff()->law->reach();
    return {radius, radius};
}

Extent SpatialSound::shownOuter() const
{
    const double radius = rolloff()->law->distanceOfGain(0.1);
    return {radius, radius};
}

std::shared_ptr<const Rolloff> SpatialSound::rolloff() const
{
    if (!rolloff_) {
        Rolloff rolloff{readLaw(), {}};
        if (hasDirection()) {
            rolloff.cone = {readAngle("coneInnerAngle"), readAngle("coneOuterAngle"),
                            numberWithin(*this, field<double>("coneOuterGain"), 0, 1)};
        }
        rolloff_ = std::make_shared<const Rolloff>(rolloff);
    }
    return rolloff_;
}

Delivery SpatialSound::delivery() const
{
    return {.isSpatialized = PlacedSound::delivery().isSpatialized,
            .isEqualPower = true,
            .usesHrtf = get(enableHrtf_),
            .doppler =
                get(dopplerEnabled_) ? Delivery::Doppler::Prescribed : Delivery::Doppler::Off};
}

void SpatialSound::receive(FieldIndex field, FieldValue value)
{
    if (const std::string& name = type().field(field).name;
        name != "location" && name != "intensity" && name != "gain") {
        rolloff_.reset();
    }
    PlacedSound::receive(field, std::move(value));
}

DistanceLaw SpatialSound::readLaw() const
{
    const auto number = [this](std::string_view name) {
        return numberWithin(*this, field<double>(name), 0, 1e30);
    };
    const double reference = number("referenceDistance");
    const double factor = number("rolloffFactor");

    switch (keywordIndex(*this, "distanceModel", {"INVERSE", "EXPONENTIAL", "LINEAR"})) {
    case 0:
        return reference > 0 ? DistanceLaw::inverse(reference, factor, 0, 1)
                             : DistanceLaw::constant(0);
    case 1:
        return reference > 0 ? DistanceLaw::exponential(reference, factor)
                             : DistanceLaw::constant(0);
    default:
        return DistanceLaw::linearBetween(reference, number("maxDistance"), std::min(factor, 1.0));
    }
}

/// Drafts of X3D 4 had these angles in degrees.
double SpatialSound::readAngle(std::string_view name) const
{
    constexpr double roundedFullCircle = 6.3;
    const double angle = numberWithin(*this, field<double>(name), 0, 360);
    if (angle <= roundedFullCircle) {
        return angle;
    }
    warn("SpatialSound's " + std::string(name) + " is above 2 pi, and is taken as degrees");
    return angle * std::numbers::pi / 180;
}

} // namespace scenesound::core
