#pragma once

#include "scenegraph/field_listener.h"

#include <functional>
#include <utility>

namespace scenesound::core {

/// Calls a function when a field of one node changes. It makes the node send no further output.
class NodeWatcher : public FieldListener {
public:
    using Reaction = std::function<void(Node& node, FieldIndex field)>;

    NodeWatcher(Node& watched, Reaction reaction) : reaction_(std::move(reaction))
    {
        listenTo(watched);
    }

    void fieldChanged(Node& node, FieldIndex field) override { reaction_(node, field); }
    [[nodiscard]] bool needsEveryOutput() const override { return false; }

private:
    Reaction reaction_;
};

} // namespace scenesound::core
