#pragma once

#include "scenegraph/scene.h"

#include <unordered_map>
#include <unordered_set>

namespace scenesound::core {

/// The part of a scene graph that matters to sound: Sounds, Viewpoints, the nodes that stand for
/// loudspeakers, those that an audio graph is found from, and the groups above them. It has no
/// cycles. An input of the audio graph stands within its first consumer, unless a group holds it.
class RelevantGraph {
public:
    struct Child {
        Node* node;
        std::size_t index; ///< Among all the children of its parent.
    };

    RelevantGraph() = default;

    /// Throws an Error if the graph is too deep, or if its USEs expand to too many paths.
    explicit RelevantGraph(Scene& scene);

    [[nodiscard]] std::span<const Child> childrenOf(const Node& node) const;
    [[nodiscard]] bool isSpeaker(const Node& node) const { return speakers_.contains(&node); }

    /// Whether a change to the nodes that `parent` holds in `field` may have outdated the graph.
    [[nodiscard]] bool isAffectedBy(const Node& parent, FieldIndex field) const;

private:
    struct Extent {
        std::size_t paths = 0; ///< From here to the nodes that matter for their own sake.
        std::size_t height = 0;
        bool isOpen = false; ///< The survey has not come back from here yet.
    };

    using Extents = std::unordered_map<const Node*, Extent>;

    [[nodiscard]] bool mattersItself(const Node& node) const;
    Extent visit(const Node& node, std::size_t depth, Extents& shared);
    [[nodiscard]] static bool standsWithinConsumer(Node& input, const Extents& shared);
    Extent survey(const Node& node, std::size_t depth, Extents& shared);

    std::unordered_set<const Node*> speakers_;
    std::unordered_map<const Node*, std::vector<Child>> children_;
};

} // namespace scenesound::core
