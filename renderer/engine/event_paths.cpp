#include "renderer/engine/event_paths.h"

#include <unordered_set>

namespace scenesound::core {

EventPaths::EventPaths(const Scene& scene) : links_(scene.links())
{
    for (const auto& link : links_) {
        linksByTarget_.emplace(link.second.node, link);
    }
}

std::vector<Port> EventPaths::sendersTo(const Node& node, FieldIndex input) const
{
    std::vector<Port> senders;
    for (auto [entry, end] = linksByTarget_.equal_range(&node); entry != end; ++entry) {
        if (entry->second.second.field == input) {
            senders.push_back(entry->second.first);
        }
    }
    return senders;
}

std::vector<Port> EventPaths::upstreamOf(std::vector<Port> outputs) const
{
    std::set<Port> seen(outputs.begin(), outputs.end());
    std::unordered_set<const Node*> followed;

    for (std::size_t next = 0; next < outputs.size(); ++next) { // NOLINT(modernize-loop-convert)
        const Port output = outputs[next];

        // A prototype's instance only passes each field's events through.
        const bool isInstance = output.node->type().prototype() != nullptr;
        if (!isInstance && !followed.insert(output.node).second) {
            continue;
        }
        for (auto [entry, end] = linksByTarget_.equal_range(output.node); entry != end; ++entry) {
            const auto [from, to] = entry->second;
            if ((!isInstance || to == output) && seen.insert(from).second) {
                outputs.push_back(from);
            }
        }
    }
    return outputs;
}

} // namespace scenesound::core
