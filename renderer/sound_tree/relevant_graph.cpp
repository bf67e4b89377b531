#include "renderer/sound_tree/relevant_graph.h"

#include "nodes/grouping/group.h"
#include "nodes/navigation/viewpoint.h"
#include "nodes/sound/generated_sources.h"
#include "nodes/sound/processors.h"
#include "nodes/sound/sound_node.h"
#include "renderer/sound_tree/speaker_node.h"

namespace scenesound::core {

RelevantGraph::RelevantGraph(Scene& scene)
{
    for (const Node* node : scene.nodes()) {
        if (dynamic_cast<const SoundNode*>(node) != nullptr) {
            const SplitMetadata metadata(*node);
            speakers_.insert(metadata.speakers.begin(), metadata.speakers.end());
        }
    }

    Extents shared;
    visit(scene.root(), 0, shared);
}

std::span<const RelevantGraph::Child> RelevantGraph::childrenOf(const Node& node) const
{
    const auto found = children_.find(&node);
    return found != children_.end() ? found->second : std::span<const Child>();
}

bool RelevantGraph::isAffectedBy(const Node& parent, FieldIndex field) const
{
    if (children_.contains(&parent) || dynamic_cast<const AudioNode*>(&parent) != nullptr ||
        dynamic_cast<const OscillatorSource*>(&parent) != nullptr) {
        return true;
    }

    const auto held = nodesIn(parent.value(field));
    std::vector<const Node*> frontier(held.begin(), held.end());
    std::unordered_set<const Node*> seen;
    while (!frontier.empty()) {
        const Node* node = frontier.back();
        frontier.pop_back();
        if (mattersItself(*node) || dynamic_cast<const AudioNode*>(node) != nullptr) {
            return true;
        }
        if (seen.insert(node).second) {
            const auto children = scenesound::core::childrenOf(*node);
            frontier.insert(frontier.end(), children.begin(), children.end());
        }
    }
    return false;
}

bool RelevantGraph::mattersItself(const Node& node) const
{
    if (dynamic_cast<const AudioNode*>(&node) != nullptr) {
        return dynamic_cast<const SoundNode*>(&node) != nullptr ||
               dynamic_cast<const ChannelSplitter*>(&node) != nullptr ||
               dynamic_cast<const Analyser*>(&node) != nullptr;
    }
    return dynamic_cast<const Viewpoint*>(&node) != nullptr ||
           dynamic_cast<const ListenerPointSource*>(&node) != nullptr || isSpeaker(node);
}

bool RelevantGraph::standsWithinConsumer(Node& input, const Extents& shared)
{
    const auto placesIt = [root = &input.scene().root()](const Node* parent) {
        return parent == root || dynamic_cast<const Group*>(parent) != nullptr;
    };
    const bool mayMatter = dynamic_cast<const Group*>(&input.actual()) != nullptr ||
                           dynamic_cast<const AudioNode*>(&input.actual()) != nullptr ||
                           dynamic_cast<const ListenerPointSource*>(&input.actual()) != nullptr;
    return mayMatter && !shared.contains(&input) && std::ranges::none_of(input.parents(), placesIt);
}

/// Only a node with several parents can be reached again, so only those are remembered.
RelevantGraph::Extent RelevantGraph::visit(const Node& node, std::size_t depth, Extents& shared)
{
    const Limits& limits = node.scene().limits();
    if (node.parents().size() < 2) {
        checkNesting(limits, depth, node.location());
        return survey(node, depth, shared);
    }

    const auto [found, isNew] = shared.try_emplace(&node, Extent{.isOpen = true});
    Extent& extent = found->second;
    checkNesting(limits, depth + extent.height, node.location());
    if (isNew) {
        extent = survey(node, depth, shared);
    }
    return extent;
}

RelevantGraph::Extent RelevantGraph::survey(const Node& node, std::size_t depth, Extents& shared)
{
    Extent extent{.paths = mattersItself(node) ? 1U : 0U};
    std::vector<Child> relevant;

    const auto* consumer = dynamic_cast<const AudioNode*>(&node);
    Nodes wired;
    if (consumer != nullptr) {
        wired = consumer->inputs();
        wired.insert(wired.end(), consumer->outputs().begin(), consumer->outputs().end());
    }

    const auto children = consumer != nullptr ? wired : scenesound::core::childrenOf(node);
    for (std::size_t index = 0; index < children.size(); ++index) {
        Node& child = *children[index];
        if (consumer != nullptr && !standsWithinConsumer(child, shared)) {
            continue;
        }
        const Extent below = visit(child, depth + 1, shared);
        if (below.isOpen) {
            child.warn(child.label() + " holds itself; that USE is skipped");
        } else if (below.paths > 0) {
            relevant.push_back({&child, index});
            extent.paths += below.paths;
            extent.height = std::max(extent.height, below.height + 1);
        }
    }

    if (const std::size_t limit = node.scene().limits().soundPaths; extent.paths > limit) {
        throw LimitError(node.location(), "the scene has more than the limit of " +
                                              std::to_string(limit) +
                                              " sound paths (--max-sound-paths)");
    }
    if (extent.paths > 0) {
        children_.emplace(&node, std::move(relevant));
    }
    return extent;
}

} // namespace scenesound::core
