#pragma once

#include "renderer/sound_tree/sound_tree.h"

namespace scenesound::core {

/// One Sound or SpatialSound, in one of its places.
struct SoundChoice {
    std::uint64_t id = 0; ///< That of its SoundSource.
    std::string name;     ///< One that means just this.

    /// Among how many it was the loudest.
    std::size_t candidates = 1;
};

/// The name is as a NodeCatalog has it, but "@3" is the third of the tree's sources. Of those that
/// it fits, or of all without one, this takes the one that a click would come from loudest, shapes
/// aside. Throws an ArgumentError if the name fits none, and an Error if the scene has no Sound.
SoundChoice chooseSound(const SoundTree& tree, const std::optional<std::string>& name);

} // namespace scenesound::core
