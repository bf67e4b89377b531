#pragma once

#include "renderer/sound_tree/sound_source.h"

namespace scenesound::core {

/// The runs of the audio graph's outlets. Each back end computes their clips for itself, so the
/// SoundTree cannot hold them.
struct GraphRuns {
    /// Those of any source, whether it plays a graph or a clip.
    [[nodiscard]] std::span<const Run> of(const SoundSource& source) const
    {
        if (source.outlet() == nullptr) {
            return source.runs();
        }
        const auto found = byOutlet.find(source.outlet()->id);
        return found != byOutlet.end() ? found->second : std::span<const Run>();
    }

    /// As a PlaybackLog has them: one that has ended in this step, and then the one under way.
    std::unordered_map<std::uint64_t, std::vector<Run>> byOutlet;

    /// The sources whose runs have changed in this step, though the SoundTree does not list them.
    std::vector<SoundSource*> unlisted;
};

} // namespace scenesound::core
