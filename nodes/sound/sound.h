#pragma once

#include "nodes/sound/placed_sound.h"

namespace scenesound::core {

/// X3D 16.4.17.
class Sound final : public PlacedSound {
public:
    using PlacedSound::PlacedSound;

    [[nodiscard]] Extent inner() const override;
    [[nodiscard]] Extent outer() const override;
    [[nodiscard]] bool isScaled() const override { return true; }
    [[nodiscard]] std::shared_ptr<const Rolloff> rolloff() const override { return rolloff_; }

    /// For programs.
    void setRolloff(const Rolloff& rolloff);

protected:
    /// Warns of values that are out of range.
    void start() override;

private:
    Field<double> minFront_ = field<double>("minFront");
    Field<double> minBack_ = field<double>("minBack");
    Field<double> maxFront_ = field<double>("maxFront");
    Field<double> maxBack_ = field<double>("maxBack");
    std::shared_ptr<const Rolloff> rolloff_;
};

} // namespace scenesound::core
