#pragma once

#include "renderer/engine/event_paths.h"
#include "renderer/engine/node_catalog.h"
#include "renderer/sound_tree/sound_source.h"

namespace scenesound::core {

/// Puts into words why a Sound cannot be heard, and what would help.
class SilenceReasons {
public:
    /// Whether a reason names the option of the command that would help.
    enum class Hints : std::uint8_t { Given, LeftOut };

    explicit SilenceReasons(const Scene& scene, Hints hints = Hints::Given)
        : scene_(scene), hints_(hints)
    {
    }

    /// Every reason that holds at the moment, or nothing if the Sound can be heard.
    [[nodiscard]] std::string of(const SoundSource& source, const Vector3& listener) const;

private:
    [[nodiscard]] std::string ofSignal(const SoundSource& source) const;
    [[nodiscard]] std::string ofGraph(const GraphNode& outlet) const;
    [[nodiscard]] std::string ofClip(const PlaybackLog& playback) const;
    [[nodiscard]] std::string ofInactiveClip(const MediaSource& clip) const;

    [[nodiscard]] std::string ofClipNeverStarted(const MediaSource& clip) const;
    [[nodiscard]] std::string hint(const std::string& text) const;

    /// What is known of the scene's routes and names. It is only made when a reason needs it.
    struct Survey {
        explicit Survey(const Scene& scene);

        std::pair<std::uint64_t, std::uint64_t> version;
        EventPaths paths;
        NodeCatalog touchSensors;
        NodeCatalog namedNodes;
    };

    const Scene& scene_;
    Hints hints_;
    mutable std::optional<Survey> survey_;
};

} // namespace scenesound::core
