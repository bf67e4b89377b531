#pragma once

#include "renderer/back_end/mix_settings.h"
#include "renderer/sound_tree/sound_tree.h"

namespace scenesound::core {

/// The flow graph of a world as it is now, in Graphviz's language: from the sources through the
/// audio graph and each Sound's voices to the output. Text from the scene stays text.
std::string drawFlowGraph(const SoundTree& tree, const MixSettings& settings,
                          std::string_view layoutName);

} // namespace scenesound::core
