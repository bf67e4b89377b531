#pragma once

#include "renderer/sound_tree/graph_wiring.h"
#include "renderer/sound_tree/node_watcher.h"
#include "renderer/sound_tree/sound_settings.h"

namespace scenesound::core {

/// The part of a SoundTree that follows X3D 4's audio graph. While a scene has none it is empty,
/// and costs nothing. For the scene thread.
class AudioGraph {
public:
    // For back ends.

    /// Inputs first, but for those of a Delay that closes a loop.
    [[nodiscard]] std::span<GraphNode* const> nodes() const { return wiring_.nodes(); }

    /// May be null.
    [[nodiscard]] const GraphNode* find(const Node& node) const { return wiring_.find(node); }

    /// Null unless the Sound is the input of some node.
    [[nodiscard]] const GraphWiring::Route* routeOf(const Node& sound) const
    {
        return wiring_.routeOf(sound);
    }

    /// It grows when the graph is wired anew. Nodes are then other objects, but keep their ids.
    [[nodiscard]] std::uint64_t revision() const { return revision_; }

    /// Otherwise, these have had new values or runs in this step.
    [[nodiscard]] std::span<GraphNode* const> changedNodes() const { return changed_; }

    /// It grows whenever some node's `isFed` may have changed.
    [[nodiscard]] std::uint64_t feedRevision() const { return feedRevision_; }

    // For the SoundTree, in this order within a step.

    /// Reads the nodes that have changed. Returns whether the graph has to be wired anew.
    bool refresh();

    void rewire(std::span<Representative* const> representatives, const SoundSettings& settings,
                const std::function<const PlaybackLog&(MediaSource&)>& logOf);

    /// After rewiring, once the sources have their outlets.
    void connect(std::span<SoundSource* const> sources);

    /// Lists the sources that this concerns.
    void evaluate(const Listener& viewer, double interval, bool hasNewRuns,
                  ChangeList<SoundSource>& concerned);

private:
    void watch(GraphNode& node);
    void connectMicrophone(GraphNode& microphone, std::span<SoundSource* const> sources);
    void findWhatIsFed(ChangeList<SoundSource>& concerned);
    void shareOutHeldSounds(ChangeList<SoundSource>& concerned);

    GraphWiring wiring_;
    std::uint64_t revision_ = 0;
    std::uint64_t feedRevision_ = 0;
    std::uint64_t nodeCount_ = 0;
    bool isNewlyWired_ = false;

    std::deque<NodeWatcher> watchers_;
    ChangeList<GraphNode> stale_;
    std::vector<GraphNode*> changed_;
    std::vector<GraphNode*> microphones_;
    std::vector<SoundSource*> heldSounds_;
};

} // namespace scenesound::core
