#pragma once

#include "nodes/geometry.h"
#include "scenegraph/scene.h"

namespace scenesound::core {

/// From the viewer's coordinates to the world's.
Affine poseOf(const Viewer& viewer);

/// From the coordinates that a node is placed in to the world's, along its first parents.
Affine placementOf(const Node& node);

/// Where a node stands in the world: once for each path from the root that no Switch or LOD cuts.
/// It listens to the groups above the node, and so knows cheaply when to look again.
class Places {
public:
    explicit Places(const Node& node) : node_(node) {}

    /// Returns whether the places or the viewer may have changed since the last call.
    bool refresh(const Viewer& viewer);

    /// From the node's coordinates to the world's.
    [[nodiscard]] const std::vector<Affine>& placements() const { return placements_; }

private:
    class Watcher : public FieldListener {
    public:
        Watcher(Node& group, bool& isStale) : isStale_(isStale) { listenTo(group); }

        void fieldChanged(Node& /*node*/, FieldIndex /*field*/) override { isStale_ = true; }
        [[nodiscard]] bool needsEveryOutput() const override { return false; }

    private:
        bool& isStale_;
    };

    /// From the node up to a child of the root.
    using Path = std::vector<const Node*>;

    void findPaths(Path& path, std::size_t& stepsLeft);
    void place(const Path& path, const Affine& viewer);

    const Node& node_;
    std::vector<Path> paths_;
    std::unordered_map<const Node*, Watcher> watchers_;
    std::vector<Affine> placements_;
    std::optional<std::uint64_t> structureVersion_;
    Viewer viewer_;
    bool isStale_ = true;
};

} // namespace scenesound::core
