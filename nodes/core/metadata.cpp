#include "nodes/core/metadata.h"

#include <unordered_set>

namespace scenesound::core {
namespace {

bool isMetadata(const Node& node)
{
    return node.type().name().starts_with("Metadata") && node.type().prototype() == nullptr;
}

/// With the node that it stands for in the place of each prototype's instance.
Nodes nodesInField(const Node& node, std::string_view name)
{
    Nodes nodes;
    if (const auto field = node.type().find(name)) {
        for (Node* held : nodesIn(node.value(*field))) {
            nodes.push_back(&held->actual());
        }
    }
    return nodes;
}

} // namespace

Nodes metadataOf(const Node& node)
{
    Nodes found;
    std::unordered_set<const Node*> seen;
    const auto collect = [&](const Node& holder, std::string_view field) {
        for (Node* candidate : nodesInField(holder, field)) {
            if (isMetadata(*candidate) && seen.insert(candidate).second) {
                found.push_back(candidate);
            }
        }
    };

    collect(node, "metadata");
    for (std::size_t next = 0; next < found.size(); ++next) { // NOLINT(modernize-loop-convert)
        collect(*found[next], "value");
        collect(*found[next], "metadata");
    }
    return found;
}

Nodes nodesNamedBy(const Node& metadata)
{
    Nodes named;
    for (Node* member : nodesInField(metadata, "value")) {
        if (!isMetadata(*member)) {
            named.push_back(member);
        }
    }
    return named;
}

Doubles numbersIn(const Node& metadata)
{
    if (const auto* floats = metadata.find<Floats>("value")) {
        return {floats->begin(), floats->end()};
    }
    if (const auto* integers = metadata.find<Integers>("value")) {
        return {integers->begin(), integers->end()};
    }
    const auto* doubles = metadata.find<Doubles>("value");
    return doubles != nullptr ? *doubles : Doubles();
}

} // namespace scenesound::core
