#pragma once

#include "scenegraph/node.h"

namespace scenesound::core {

/// The nodes that were made from one Blueprint, and their names: the standard's execution context.
///
/// A scope owns its nodes. An Inline or a prototype's instance owns the scope within it, and the
/// Scene owns all others.
class Scope {
public:
    /// `owner` is the Inline or the instance, if there is one. `depth` counts those above.
    Scope(Scene& scene, const Blueprint& blueprint, Node* owner, std::size_t depth);
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope();

    /// Makes the nodes and routes, and returns the top-level nodes. Throws a LimitError.
    /// The names that the blueprint leaves open are looked up in `outer`.
    Nodes populate(const Scope* outer = nullptr);

    [[nodiscard]] const Blueprint& blueprint() const { return blueprint_; }
    [[nodiscard]] Node* owner() const { return owner_; }
    [[nodiscard]] std::size_t depth() const { return depth_; }

    /// The top-level nodes, as the file has them.
    [[nodiscard]] Nodes roots() const;

    /// Whether its nodes come from an Inline, at whatever depth.
    [[nodiscard]] bool isInlined() const;

    /// The scope that the Scene owns and that holds this one, or this one itself.
    [[nodiscard]] const Scope& outermost() const;

    /// A retired scope's nodes take no events any more.
    [[nodiscard]] bool isRetired() const { return isRetired_; }

    // Each of these may be null.

    [[nodiscard]] Node* nodeOf(const NodePattern& pattern) const;
    [[nodiscard]] Node* find(std::string_view name) const;
    [[nodiscard]] Node* findExported(std::string_view name) const;

    /// Adds its nodes and those of the scopes within it, in the file's order.
    void listNodes(Nodes& nodes) const;

    /// Makes the routes to and from what an Inline exports, after that has been loaded anew.
    void connectImportsOf(const Node& inlineNode);

private:
    friend class Scene;

    void makeNodes();
    void passInterfaceValues();
    void fill(Node& node, const NodePattern& pattern) const;
    void connect(const RoutePattern& route);
    void retire();

    [[nodiscard]] const Import* importOf(const NodePattern& pattern) const;

    Scene& scene_;
    std::shared_ptr<const Document> document_;
    const Blueprint& blueprint_;
    Node* owner_;
    std::size_t depth_;
    const Scope* outer_ = nullptr; ///< Only while it is populated.

    /// One for each pattern, null where none is made, and then those that convert units.
    std::vector<std::unique_ptr<Node>> nodes_;

    std::size_t countedNodes_ = 0;
    std::size_t copiedBytes_ = 0;
    bool isPopulated_ = false;
    bool isRetired_ = false;
};

} // namespace scenesound::core
