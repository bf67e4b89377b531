#pragma once

#include "scenegraph/node.h"

namespace scenesound::core {

/// Tells a scene which nodes there are, and makes them.
class NodeFactory {
public:
    virtual ~NodeFactory() = default;

    [[nodiscard]] virtual const NameMap<NodeType>& types() const = 0;

    /// `type` is one of `types()`, or a copy of one with further fields.
    [[nodiscard]] virtual std::unique_ptr<Node> create(Scene& scene, const NodeType& type) = 0;
};

} // namespace scenesound::core
