#pragma once

#include "nodes/sound/recorded_source.h"

namespace scenesound::core {

/// X3D 16.4.2.
class AudioClip : public RecordedSource {
public:
    AudioClip(Scene& scene, const NodeType& type, MediaLoader& loader)
        : RecordedSource(scene, type, loader, MediaKind::Audio)
    {
    }

    [[nodiscard]] double speed() const override { return get(pitch_) > 0 ? get(pitch_) : 1; }

    /// For programs: changes the pitch even while the clip plays, which no event can.
    void bendPitch(double pitch)
    {
        events().runCascade([&] {
            hasten(pitch / speed());
            emit(pitch_, pitch);
        });
    }

protected:
    void start() override
    {
        if (get(pitch_) <= 0) {
            warn("AudioClip's pitch must be above 0; 1 is used");
        }
        RecordedSource::start();
    }

    [[nodiscard]] FieldIndex rateField() const override { return pitch_; }

private:
    Field<double> pitch_ = field<double>("pitch");
};

} // namespace scenesound::core
