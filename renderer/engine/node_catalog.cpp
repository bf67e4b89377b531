#include "renderer/engine/node_catalog.h"

#include "scenegraph/text.h"

#include <charconv>
#include <numeric>

namespace scenesound::core {
namespace {

/// "Bell", "Door.Bell", "House.Door.Bell". Owners without a name are left out.
Strings pathsOf(const Node& node)
{
    Strings paths;
    for (const Node* part = &node; part != nullptr; part = part->scope()->owner()) {
        if (!part->name().empty()) {
            paths.push_back(std::string(part->name()) + (paths.empty() ? "" : "." + paths.back()));
        } else if (part == &node) {
            break;
        }
    }
    return paths;
}

} // namespace

NodeCatalog::NodeCatalog(const Scene& scene, std::string kind,
                         const std::function<bool(Node&)>& isOfKind)
    : kind_(std::move(kind))
{

    for (Node* node : scene.nodes()) {
        if (!isOfKind(*node)) {
            continue;
        }
        const std::size_t index = indices_[node] = nodes_.size();
        nodes_.push_back(node);

        for (const std::string& path : pathsOf(*node)) {
            byName_[path].push_back(index);
        }
        if (const auto* description = node->find<std::string>("description")) {
            byDescription_.try_emplace(std::string(trimmed(*description)), Indices{index});
        }
        for (Node* owner = node->scope()->owner(); owner != nullptr;
             owner = owner->scope()->owner()) {
            for (const std::string& path : pathsOf(*owner)) {
                byOwner_[path].push_back(index);
            }
        }
    }

    // These are what a ROUTE at the main file's end would mean, IMPORTs included.
    for (const auto& [name, pattern] : scene.mainScope().blueprint().names) {
        if (const auto found = indices_.find(scene.mainScope().find(name));
            found != indices_.end()) {
            byMainName_[name] = {found->second};
        }
    }
    byDescription_.erase("");
}

NodeCatalog NodeCatalog::ofNamed(const Scene& scene)
{
    return {scene, "node", [](const Node& node) { return !node.name().empty(); }};
}

std::optional<std::size_t> NodeCatalog::indexOf(const Node& node) const
{
    const auto found = indices_.find(&node);
    return found != indices_.end() ? std::optional(found->second) : std::nullopt;
}

const NodeCatalog::Indices& NodeCatalog::match(std::string_view text) const
{
    for (const NameMap<Indices>* names : {&byMainName_, &byName_, &byDescription_, &byOwner_}) {
        if (const auto found = names->find(text); found != names->end()) {
            return found->second;
        }
    }
    return none_;
}

Node* NodeCatalog::numbered(std::string_view text) const
{
    std::size_t number = 0;
    const bool isNumber = text.starts_with('@') &&
                          std::from_chars(text.begin() + 1, text.end(), number).ptr == text.end();
    return isNumber && number >= 1 && number <= nodes_.size() ? nodes_[number - 1] : nullptr;
}

bool NodeCatalog::knows(std::string_view text) const
{
    return numbered(trimmed(text)) != nullptr || !match(trimmed(text)).empty();
}

Node& NodeCatalog::find(std::string_view text) const
{
    text = trimmed(text);
    if (Node* node = numbered(text)) {
        return *node;
    }

    const Indices& matches = match(text);
    if (matches.size() == 1) {
        return *nodes_[matches.front()];
    }
    if (!matches.empty()) {
        throw ArgumentError(inQuotes(text) + " may mean more than one " + kind_ + ": " +
                            listOf(matches));
    }

    Indices all(nodes_.size());
    std::iota(all.begin(), all.end(), 0);
    throw ArgumentError("no " + kind_ + " is named or described as " + inQuotes(text) +
                        "; the scene has " + (all.empty() ? "none" : listOf(all)));
}

std::string NodeCatalog::nameOf(std::size_t index) const
{
    Strings candidates = pathsOf(*nodes_[index]);
    if (const Node* owner = nodes_[index]->scope()->owner()) {
        const Strings ofOwner = pathsOf(*owner);
        candidates.insert(candidates.end(), ofOwner.begin(), ofOwner.end());
    }
    for (const std::string& candidate : candidates) {
        if (match(candidate) == Indices{index} && !candidate.starts_with('@')) {
            return candidate;
        }
    }
    return std::string("@").append(std::to_string(index + 1));
}

std::string NodeCatalog::listOf(const Indices& indices) const
{
    constexpr std::size_t longest = 400;
    std::string list;
    for (const std::size_t index : indices) {
        if (list.size() > longest) {
            return list + ", ...";
        }
        const std::string name = nameOf(index);
        const auto* description = nodes_[index]->find<std::string>("description");
        const bool needsMore =
            name.starts_with('@') && description != nullptr && !description->empty();
        appendToList(list, needsMore ? name + " " + inQuotes(*description) : name);
    }
    return list;
}

std::string_view ownerNameOf(const Node& node)
{
    const Node* owner = node.scope()->owner();
    if (owner == nullptr) {
        return {};
    }
    return owner->name().empty() ? ownerNameOf(*owner) : owner->name();
}

} // namespace scenesound::core
