#pragma once

#include "renderer/sound_tree/sound_source.h"
#include "scenegraph/scene.h"

#include <unordered_map>

namespace scenesound {

/// Puts into words why a Sound cannot be heard, and what would help.
class SilenceReasons {
public:
    explicit SilenceReasons(const Scene& scene);

    /// Every reason that holds at the moment, or nothing if the Sound can be heard.
    [[nodiscard]] std::string of(const SoundSource& source, const Vector3& listener) const;

private:
    [[nodiscard]] std::string ofClip(const PlaybackLog& playback) const;
    [[nodiscard]] std::string ofInactiveClip(const MediaSource& clip) const;

    /// For a clip, a node that has a route into its startTime.
    std::unordered_map<const Node*, const Node*> starters_;
};

} // namespace scenesound
