#pragma once

#include "renderer/dsp/aligned_buffer.h"
#include "renderer/media/clip.h"

namespace scenesound::core {

/// A clip that is held in memory whole.
class CachedClip : public Clip {
public:
    /// Each channel is cut or padded with silence to the format's length.
    CachedClip(ClipFormat format, PlanarSamples samples);

    /// Doubles its memory, and halves the cost of resampling it. Before it has any reader.
    void keepMidpoints();

    [[nodiscard]] std::span<const float> midpoints(std::size_t channel) const override;

    [[nodiscard]] std::unique_ptr<ClipReader> openReader(std::int64_t first,
                                                         Direction direction) override;

private:
    PlanarSamples samples_;
    std::vector<AlignedBuffer> midpoints_;
};

} // namespace scenesound::core
