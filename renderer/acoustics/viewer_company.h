#pragma once

#include "scenegraph/scene.h"

#include <unordered_set>

namespace scenesound::core {

/// Knows the groups that travel with the viewer. What they hold is no part of the place.
class ViewerCompany {
public:
    /// Returns whether any answer may have changed. It costs nothing unless routes have, or the
    /// bound Viewpoint.
    bool refresh(Scene& scene);

    /// Whether it is laid out on the screen, turns to the viewer, or is moved to where a
    /// ProximitySensor sees the viewer.
    [[nodiscard]] bool isDisplay(const Node& group) const;

    /// Whether it is above the bound Viewpoint.
    [[nodiscard]] bool holdsViewer(const Node& group) const { return holders_.contains(&group); }

    /// Whether it is, and an event can move it.
    [[nodiscard]] bool carriesViewer(const Node& group) const { return carriers_.contains(&group); }

private:
    using NodeSet = std::unordered_set<const Node*>;

    NodeSet followers_;
    NodeSet holders_;
    NodeSet carriers_;
    const Node* viewpoint_ = nullptr;
    std::optional<std::uint64_t> routeVersion_;
};

} // namespace scenesound::core
