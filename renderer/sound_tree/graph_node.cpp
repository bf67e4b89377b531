#include "renderer/sound_tree/graph_node.h"

#include "nodes/sound/destination.h"

#include <unordered_set>

namespace scenesound::core {

namespace {

template <typename Vertex, typename Neighbours>
void searchFrom(Vertex& first, const std::function<bool(Vertex&)>& visit,
                const Neighbours& addNeighbours)
{
    std::unordered_set<Vertex*> seen;
    std::vector<Vertex*> waiting{&first};
    while (!waiting.empty()) {
        Vertex* vertex = waiting.back();
        waiting.pop_back();
        if (seen.insert(vertex).second && visit(*vertex)) {
            addNeighbours(*vertex, waiting);
        }
    }
}

} // namespace

NodeDescription::NodeDescription(const Node& node)
{
    if (const auto* source = dynamic_cast<const MediaSource*>(&node)) {
        operation = source->operation();
        gain = source->gain();
        if (const auto* clip = dynamic_cast<const Clip*>(source->media().get())) {
            mediaChannels = clip->channels();
        }
    } else if (const auto& audio = static_cast<const AudioNode&>(node); audio.isEnabled()) {
        operation = audio.operation();
        gain = audio.gain();
        rule = audio.channelRule();
    } else if (dynamic_cast<const SoundNode*>(&node) != nullptr) {
        gain = 0;
    }

    constexpr double mostGraphGain = 1e9;
    gain = std::isnan(gain) ? 0 : std::clamp(gain, -mostGraphGain, mostGraphGain);

    if (const auto* destination = dynamic_cast<const Destination*>(&node)) {
        isDestination = true;
        mostChannels = destination->mostChannels();
        streams = destination->streams();
    }
}

bool NodeDescription::isWiredLike(const NodeDescription& other) const
{
    const auto responses = [](const Operation& candidate) {
        const auto* convolving = std::get_if<Convolving>(&candidate);
        return convolving != nullptr ? convolving->channels : 0;
    };
    return operation.index() == other.operation.index() &&
           responses(operation) == responses(other.operation) && rule == other.rule &&
           mediaChannels == other.mediaChannels && mostChannels == other.mostChannels &&
           streams == other.streams;
}

void searchUpstream(const GraphNode& first, const std::function<bool(const GraphNode&)>& visit)
{
    searchFrom(first, visit, [](const GraphNode& node, std::vector<const GraphNode*>& waiting) {
        std::transform(node.inputs.rbegin(), node.inputs.rend(), std::back_inserter(waiting),
                       std::mem_fn(&GraphNode::Input::from));
    });
}

void searchDownstream(GraphNode& first, const std::function<bool(GraphNode&)>& visit)
{
    searchFrom(first, visit, [](const GraphNode& node, std::vector<GraphNode*>& waiting) {
        waiting.insert(waiting.end(), node.consumers.begin(), node.consumers.end());
    });
}

} // namespace scenesound::core
