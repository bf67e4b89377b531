#include "renderer/sound_tree/relevant_graph.h"

#include "nodes/grouping/group.h"
#include "nodes/navigation/viewpoint.h"
#include "nodes/sound/sound.h"
#include "renderer/sound_tree/speaker_node.h"

namespace scenesound {

RelevantGraph::RelevantGraph(Scene& scene)
{
    for (const Node* node : scene.nodes()) {
        if (dynamic_cast<const Sound*>(node) != nullptr) {
            const SplitMetadata metadata(*node);
            speakers_.insert(metadata.speakers.begin(), metadata.speakers.end());
        }
    }

    survey(scene.root(), 0);
    std::erase_if(entries_, [](const auto& entry) { return entry.second.paths == 0; });
}

std::span<const RelevantGraph::Child> RelevantGraph::childrenOf(const Node& node) const
{
    const auto found = entries_.find(&node);
    return found != entries_.end() ? found->second.children : std::span<const Child>();
}

bool RelevantGraph::isAffectedBy(const Node& parent, FieldIndex field) const
{
    if (entries_.contains(&parent)) {
        return true;
    }

    const auto held = nodesIn(parent.value(field));
    std::vector<const Node*> frontier(held.begin(), held.end());
    std::unordered_set<const Node*> seen;
    while (!frontier.empty()) {
        const Node* node = frontier.back();
        frontier.pop_back();
        if (mattersItself(*node)) {
            return true;
        }
        if (seen.insert(node).second) {
            const auto children = scenesound::childrenOf(*node);
            frontier.insert(frontier.end(), children.begin(), children.end());
        }
    }
    return false;
}

bool RelevantGraph::mattersItself(const Node& node) const
{
    return dynamic_cast<const Sound*>(&node) != nullptr ||
           dynamic_cast<const Viewpoint*>(&node) != nullptr || isSpeaker(node);
}

const RelevantGraph::Entry& RelevantGraph::survey(const Node& node, std::size_t depth)
{
    const auto [found, isNew] = entries_.try_emplace(&node);
    Entry& entry = found->second;
    node.scene().limits().checkNesting(depth + entry.height, node.location());
    if (!isNew) {
        return entry;
    }

    entry.paths = mattersItself(node) ? 1 : 0;
    const auto children = scenesound::childrenOf(node);
    for (std::size_t index = 0; index < children.size(); ++index) {
        Node& child = *children[index];
        const Entry& below = survey(child, depth + 1);
        if (below.isOpen) {
            child.warn(child.label() + " holds itself; that USE is skipped");
        } else if (below.paths > 0) {
            entry.children.push_back({&child, index});
            entry.paths += below.paths;
            entry.height = std::max(entry.height, below.height + 1);
        }
    }

    if (const std::size_t limit = node.scene().limits().soundPaths; entry.paths > limit) {
        throw LimitError(node.location(), "the scene has more than the limit of " +
                                              std::to_string(limit) +
                                              " sound paths (--max-sound-paths)");
    }
    entry.isOpen = false;
    return entry;
}

} // namespace scenesound
