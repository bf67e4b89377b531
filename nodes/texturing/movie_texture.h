#pragma once

#include "nodes/sound/media_source.h"

namespace scenesound::core {

/// X3D 18.4.2. Its `pitch` has no effect, since it would part the sound from the picture.
class MovieTexture : public MediaSource {
public:
    MovieTexture(Scene& scene, const NodeType& type, MediaLoader& loader)
        : MediaSource(scene, type, loader, MediaKind::Movie)
    {
    }

    [[nodiscard]] double speed() const override { return get(speed_); }

protected:
    [[nodiscard]] FieldIndex rateField() const override { return speed_; }

private:
    Field<double> speed_ = field<double>("speed");
};

} // namespace scenesound::core
