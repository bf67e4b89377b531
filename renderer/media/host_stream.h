#pragma once

#include "renderer/media/pushed_clip.h"

#include <scenesound/streams.h>

namespace scenesound::core {

/// A stream that the host has connected, as a clip that begins at the load. Scene thread.
class HostStream {
public:
    explicit HostStream(InputStream stream);

    [[nodiscard]] const std::shared_ptr<PushedClip>& clip() const { return clip_; }

    /// Asks the host for all up to a little beyond so many seconds after the load.
    void readUpTo(double elapsed);

private:
    InputStream stream_;
    std::shared_ptr<PushedClip> clip_;
    std::int64_t frames_ = 0;
    std::vector<float> piece_;
};

} // namespace scenesound::core
