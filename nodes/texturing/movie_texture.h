#pragma once

#include "nodes/sound/recorded_source.h"

namespace scenesound::core {

/// X3D 18.4.2. Its `pitch` has no effect, since it would part the sound from the picture.
class MovieTexture : public RecordedSource {
public:
    MovieTexture(Scene& scene, const NodeType& type, MediaLoader& loader)
        : RecordedSource(scene, type, loader, MediaKind::Movie)
    {
    }

    [[nodiscard]] double speed() const override { return get(speed_); }

protected:
    [[nodiscard]] FieldIndex rateField() const override { return speed_; }

private:
    Field<double> speed_ = field<double>("speed");
};

} // namespace scenesound::core
