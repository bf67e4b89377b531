#pragma once

#include "renderer/sound_tree/graph_node.h"

namespace scenesound::core {

/// Works out the channels of every node from those of the sources. The nodes come inputs first.
void countChannels(std::span<GraphNode* const> nodes, const ChannelLayout& output);

} // namespace scenesound::core
