#pragma once

#include "renderer/sound_tree/sound_tree.h"

#include <tuple>

namespace scenesound::core {

/// Spares a scene the animations that move only Sounds which nobody here listens to, such as those
/// of other shards. What is heard stays the same to the bit.
///
/// Only the ticks between a timer's changes are left out, so an animation that ends or pauses still
/// leaves its last value. A Script may read any node, and a scene that has one is left alone.
class AnimationPruner {
public:
    enum class Heard : std::uint8_t { Nothing, SourcesOfTree };

    /// To be called before each step. It costs nothing unless routes or nodes have changed.
    void follow(Scene& scene, const SoundTree& tree, Heard heard);

private:
    std::optional<std::tuple<std::uint64_t, std::uint64_t, std::size_t, Heard>> prunedFor_;
    bool hasMetScript_ = false;
};

} // namespace scenesound::core
