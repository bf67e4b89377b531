#pragma once

#include "nodes/sound/sound_node.h"
#include "renderer/sound_tree/graph_node.h"

#include <deque>
#include <map>

namespace scenesound::core {

/// The recorded source that is all that a Sound holds, or else null.
MediaSource* loneRecordingOf(const SoundNode& sound);

/// The audio graph of a scene as it is wired at one moment: all that leads to a Sound, a
/// destination or an Analyser. Its only cycles pass through a Delay. A Sound that just holds a
/// recording is no part of it.
///
/// A Sound may itself be the input of a node. If only gains lie between it and a destination, its
/// voices play as any others, with those gains. Otherwise the node gets a submix of them.
class GraphWiring {
public:
    /// A node of the scene, and 0 for itself or another number for a submix that feeds it.
    using Key = std::pair<const Node*, std::size_t>;

    /// Where a Sound goes that is the input of some node.
    struct Route {
        std::vector<GraphNode*> gains;
        std::vector<GraphNode*> submixes;
        bool isHeardAsItIs = true; ///< None of those leads to an output other than itself.
    };

    GraphWiring() = default;
    explicit GraphWiring(std::span<Representative* const> representatives);

    /// Inputs first, but for those of a Delay that closes a loop.
    [[nodiscard]] std::span<GraphNode* const> nodes() const { return ordered_; }

    [[nodiscard]] const std::map<Key, GraphNode*>& nodesByKey() const { return byKey_; }

    // Both may give null.
    [[nodiscard]] GraphNode* find(const Node& node) const;
    [[nodiscard]] const Route* routeOf(const Node& sound) const;

private:
    /// A Sound as the input at this place.
    struct HeldSound {
        const Node* sound;
        GraphNode* holder;
        std::size_t place;
    };

    GraphNode& obtain(Node& node, std::size_t part = 0);
    void findSplitterOutputs(std::span<Representative* const> representatives);
    void addRoots(std::span<Representative* const> representatives);
    void addInputs(GraphNode& node);
    void addSubmixes();
    void breakCycles();
    void sortAndLink();
    void routeHeldSounds();
    void markWhatBearsSound();

    [[nodiscard]] std::vector<std::vector<std::size_t>> inputLists() const;

    std::deque<GraphNode> nodes_; ///< Their ids are their places, until the graph gives others.
    std::map<Key, GraphNode*> byKey_;
    std::vector<GraphNode*> ordered_;
    std::multimap<const Node*, std::pair<Node*, std::size_t>> splitterOutputs_;
    std::vector<HeldSound> heldSounds_;
    std::unordered_map<const Node*, Route> routes_;
};

} // namespace scenesound::core
