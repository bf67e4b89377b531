#pragma once

#include "nodes/grouping/group.h"
#include "renderer/sound_tree/change_list.h"
#include "renderer/sound_tree/relevant_graph.h"

namespace scenesound::core {

class SoundSource;

/// Stands for one node in one place: a node that is USEd has one for each path. It caches what the
/// groups above make of that place.
class Representative : public FieldListener {
public:
    Representative(Node& node, Representative* parent, ChangeList<Representative>& changes);

    [[nodiscard]] Node& node() const { return node_; }
    [[nodiscard]] Representative* parent() const { return parent_; }
    [[nodiscard]] std::size_t depth() const { return depth_; }
    [[nodiscard]] bool dependsOnViewer() const { return dependsOnViewer_; }

    /// Whether the node has changed, or is new here, since it was last evaluated.
    [[nodiscard]] bool isStale() const { return isStale_; }

    /// To the world's coordinates, from those of a group's children or of any other node itself.
    [[nodiscard]] const Affine& world() const { return world_; }

    /// The highest Switch or LOD above that does not choose this path, or null.
    [[nodiscard]] const Node* switchedOutBy() const { return switchedOutBy_; }

    /// Whether a viewer at that place in the world would be shown this path. Without a place,
    /// whether one might be.
    [[nodiscard]] bool isShownFrom(const std::optional<Vector3>& viewer) const;

    /// Makes the tree below match the graph. A path that is still there keeps its representative.
    /// Adds this one and all below to `all`, parents first.
    void matchGraph(const RelevantGraph& graph, std::vector<Representative*>& all);

    /// Brings the caches up to date, here and as far down as something changes, and lists the
    /// sources that this concerns. `viewer` is the listener's pose.
    void evaluate(const Affine& viewer, ChangeList<SoundSource>& concerned);

    void prefetchParts(Hops hops) const noexcept;

    void fieldChanged(Node& node, FieldIndex field) override;
    [[nodiscard]] bool needsEveryOutput() const override { return false; }

    /// For a Sound, the source that it is heard as. The SoundTree owns that.
    SoundSource* source = nullptr;

    /// The id of that source, which is given out even if it is left to another shard. Otherwise 0.
    std::uint64_t soundId = 0;

    /// The sources whose channels stand at this node.
    std::vector<SoundSource*> speakerFor;

    bool isListed = false;

private:
    Node& node_;
    const Group* group_;
    Representative* parent_;
    ChangeList<Representative>& changes_;
    std::size_t depth_;
    std::size_t index_ = 0;
    std::vector<std::unique_ptr<Representative>> children_;

    Affine world_ = Affine::Identity();
    Choice choice_ = Choice::all();
    const Node* switchedOutBy_ = nullptr;
    bool dependsOnViewer_;
    bool isStale_ = true;
};

} // namespace scenesound::core
