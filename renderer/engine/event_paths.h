#pragma once

#include "scenegraph/scene.h"

namespace scenesound::core {

/// Follows a scene's routes backwards, to find what may set something off. Any input of a node is
/// taken to lead to all its outputs.
class EventPaths {
public:
    explicit EventPaths(const Scene& scene);

    [[nodiscard]] const std::vector<std::pair<Port, Port>>& links() const { return links_; }

    /// The outputs that are linked to an input.
    [[nodiscard]] std::vector<Port> sendersTo(const Node& node, FieldIndex input) const;

    /// The given outputs and all from which events may come to them, the nearest first.
    [[nodiscard]] std::vector<Port> upstreamOf(std::vector<Port> outputs) const;

private:
    std::vector<std::pair<Port, Port>> links_;
    std::unordered_multimap<const Node*, std::pair<Port, Port>> linksByTarget_;
};

} // namespace scenesound::core
