#pragma once

#include "nodes/sound/placed_sound.h"

namespace scenesound::core {

/// X3D 16.4.18: Web Audio's distance models and cone. Its ellipsoids are spheres, at the reference
/// distance and where its law comes to 0.
class SpatialSound final : public PlacedSound {
public:
    using PlacedSound::PlacedSound;

    [[nodiscard]] Extent inner() const override;
    [[nodiscard]] Extent outer() const override;
    [[nodiscard]] Extent shownOuter() const override;
    [[nodiscard]] std::shared_ptr<const Rolloff> rolloff() const override;
    [[nodiscard]] Delivery delivery() const override;

protected:
    void receive(FieldIndex field, FieldValue value) override;

private:
    [[nodiscard]] DistanceLaw readLaw() const;
    [[nodiscard]] double readAngle(std::string_view name) const;

    Field<bool> enableHrtf_ = field<bool>("enableHRTF");
    Field<bool> dopplerEnabled_ = field<bool>("dopplerEnabled");
    mutable std::shared_ptr<const Rolloff> rolloff_; ///< Until a field outdates it.
};

} // namespace scenesound::core
