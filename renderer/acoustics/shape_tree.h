#pragma once

#include "nodes/grouping/group.h"
#include "renderer/acoustics/bodies.h"
#include "renderer/acoustics/viewer_company.h"

#include <map>

namespace scenesound::core {

/// Keeps the Obstacles of a scene by listening to it. An update costs in proportion to what has
/// changed. For the scene thread.
class ShapeTree {
public:
    /// The scene must outlive it. Throws as Obstacles do.
    explicit ShapeTree(Scene& scene);
    ShapeTree(const ShapeTree&) = delete;
    ShapeTree& operator=(const ShapeTree&) = delete;
    ~ShapeTree();

    /// Catches up with the scene. LODs choose for a viewer at that pose. See Bodies for the rest.
    void update(const Affine& viewer, bool mayReshape = true);

    [[nodiscard]] const Obstacles& obstacles() const { return obstacles_; }
    [[nodiscard]] std::size_t takeReshapedCount() { return bodies_.takeReshapedCount(); }

private:
    class Place;

    /// By the order of their making, which is the same in every run.
    using Places = std::map<std::uint64_t, Place*>;

    /// Whether the limits leave room for another place so deep. If not, it warns.
    [[nodiscard]] bool admits(const Node& node, std::size_t depth) const;

    Scene& scene_;
    Obstacles obstacles_;
    Bodies bodies_{obstacles_};
    ViewerCompany company_;
    Affine viewer_ = Affine::Identity();

    Places stale_;
    Places viewerDependents_;
    std::unordered_map<const Bodies::Body*, Places> placesOfBodies_;
    std::size_t placeCount_ = 0;
    std::uint64_t placesMade_ = 0;
    std::unique_ptr<Place> root_;
};

} // namespace scenesound::core
