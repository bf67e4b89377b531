#pragma once

#include "scenegraph/node.h"

namespace scenesound {

/// Tells the parsers which nodes there are.
class NodeFactory {
public:
    virtual ~NodeFactory() = default;

    /// Returns null for a name that it does not know.
    [[nodiscard]] virtual std::unique_ptr<Node> create(Scene& scene, std::string_view typeName) = 0;
};

} // namespace scenesound
