#pragma once

#include "scenegraph/scene.h"

namespace scenesound::core {

/// The nodes of one kind, and the names by which a user can mean them:
///
/// - a DEF name, also one within an Inline or a prototype if no other has it
/// - "Door.Bell" for the node Bell within the Inline or the instance Door
/// - a description
/// - the name of an Inline or an instance that holds just one
/// - "@3" for the third
class NodeCatalog {
public:
    /// `kind` is for messages.
    NodeCatalog(const Scene& scene, std::string kind, const std::function<bool(Node&)>& isOfKind);

    template <typename Class>
    static NodeCatalog of(const Scene& scene, std::string kind)
    {
        return {scene, std::move(kind),
                [](Node& node) { return dynamic_cast<Class*>(&node) != nullptr; }};
    }

    /// All that have a DEF name.
    static NodeCatalog ofNamed(const Scene& scene);

    /// In the file's order.
    [[nodiscard]] const Nodes& nodes() const { return nodes_; }

    [[nodiscard]] std::optional<std::size_t> indexOf(const Node& node) const;

    /// Whether the text means any of them, or several.
    [[nodiscard]] bool knows(std::string_view text) const;

    /// Throws an ArgumentError that lists what there is.
    [[nodiscard]] Node& find(std::string_view text) const;

    /// The shortest name that means just this one of `nodes()`.
    [[nodiscard]] std::string nameOf(std::size_t index) const;

private:
    using Indices = std::vector<std::size_t>;

    [[nodiscard]] Node* numbered(std::string_view text) const;

    /// Those that the text fits best.
    [[nodiscard]] const Indices& match(std::string_view text) const;
    [[nodiscard]] std::string listOf(const Indices& indices) const;

    std::string kind_;
    Nodes nodes_;
    std::unordered_map<const Node*, std::size_t> indices_;

    /// From the best way of naming to the worst.
    NameMap<Indices> byMainName_;
    NameMap<Indices> byName_;
    NameMap<Indices> byDescription_;
    NameMap<Indices> byOwner_;
    Indices none_;
};

/// The DEF name of the Inline or the instance that a node comes from, or nothing.
std::string_view ownerNameOf(const Node& node);

} // namespace scenesound::core
