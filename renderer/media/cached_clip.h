#pragma once

#include "renderer/media/clip.h"

namespace scenesound {

/// A clip that is held in memory whole.
class CachedClip : public Clip {
public:
    /// Each channel is cut or padded with silence to the format's length.
    CachedClip(ClipFormat format, PlanarSamples samples);

    [[nodiscard]] std::unique_ptr<ClipReader> openReader(std::int64_t first,
                                                         Direction direction) override;

private:
    PlanarSamples samples_;
};

} // namespace scenesound
