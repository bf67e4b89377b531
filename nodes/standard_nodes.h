#pragma once

#include "nodes/scripting/script.h"
#include "nodes/sound/media.h"
#include "scenegraph/node_factory.h"

#include <unordered_set>

namespace scenesound::core {

/// Makes the nodes of VRML97 and X3D for one scene. Those without behaviour hold their fields and
/// pass events on; where that may change what is heard, the first of a type gives a warning.
class StandardNodes : public NodeFactory {
public:
    /// The loader must outlive the nodes.
    explicit StandardNodes(MediaLoader& mediaLoader, ScriptSettings scriptSettings = {});

    [[nodiscard]] const NameMap<NodeType>& types() const override;
    [[nodiscard]] std::unique_ptr<Node> create(Scene& scene, const NodeType& type) override;

private:
    MediaLoader& mediaLoader_;
    ScriptHost scriptHost_;
    std::unordered_set<std::string> plainTypesMet_;
};

} // namespace scenesound::core
