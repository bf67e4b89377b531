#pragma once

#include "scenegraph/binding_stack.h"
#include "scenegraph/document_library.h"
#include "scenegraph/node_factory.h"
#include "scenegraph/scope.h"

#include <map>
#include <set>
#include <typeindex>

namespace scenesound::core {

/// The viewer in world space, for the nodes whose events depend on it.
struct Viewer {
    Tuple position{0, 0, 10, 0};
    Tuple orientation{0, 0, 1, 0};
    double aspectRatio = 16.0 / 9; ///< The view's width over its height.

    bool operator==(const Viewer&) const = default;
};

/// A world: its nodes, their routes and its clock.
///
/// Nodes point at each other plainly, and may do so in circles, as a Sound does whose metadata
/// names the group that holds it. Those of the main file live as long as the scene. Those that a
/// script has made or an Inline has unloaded go in `collectGarbage`, once nothing leads to them.
class Scene {
public:
    /// All three must outlive the scene.
    Scene(Diagnostics& diagnostics, NodeFactory& factory, UrlResolver& resolver,
          Limits limits = {});
    Scene(const Scene&) = delete;
    Scene& operator=(const Scene&) = delete;
    ~Scene();

    /// Makes the nodes of the main file. Call it once.
    void load(const Document& document);

    /// Makes further nodes, which belong to no group yet, and returns the top-level ones.
    /// `depth` is that of the scope that asks.
    Nodes create(const Document& document, std::size_t depth);

    /// Reads a value in VRML's syntax. Its nodes may be new ones, or USE those of the main file.
    FieldValue parseValue(std::string_view text, FieldType type);

    /// Takes over the scope of an Inline that unloads it, and ends its nodes' activity.
    void retire(std::unique_ptr<Scope> scope);

    /// Tells every node that the world ends, in a cascade of its own.
    void shutDown();

    /// Frees the nodes that nothing leads to, if enough have been made for that to pay. The host
    /// calls this when all renderers have caught up with the scene.
    void collectGarbage();

    /// Names what is called before each collection, to let go of NodeHolds that are no longer used.
    void setHoldSweeper(std::function<void()> sweep) { sweepHolds_ = std::move(sweep); }

    [[nodiscard]] Diagnostics& diagnostics() const { return diagnostics_; }
    [[nodiscard]] NodeFactory& factory() const { return factory_; }
    [[nodiscard]] UrlResolver& resolver() const { return resolver_; }
    [[nodiscard]] DocumentLibrary& documents() { return documents_; }
    [[nodiscard]] const Limits& limits() const { return limits_; }
    [[nodiscard]] EventLoop& events() { return events_; }
    [[nodiscard]] const EventLoop& events() const { return events_; }

    /// Holds the top-level nodes in its one field, `rootField()`.
    [[nodiscard]] Node& root() { return root_; }
    [[nodiscard]] const Node& root() const { return root_; }
    [[nodiscard]] static Field<Nodes> rootField() { return {}; }

    /// That of the main file, which must have been loaded.
    [[nodiscard]] const Scope& mainScope() const { return *scopes_.front(); }

    /// The main file's path or address.
    [[nodiscard]] std::string_view file() const { return mainScope().blueprint().document->file; }

    /// All that take events, in the order of the file, and then those that were made later.
    [[nodiscard]] Nodes nodes() const;
    [[nodiscard]] std::size_t nodeCount() const { return nodeCount_; }

    /// Every way that an event can take from one node to another, by ROUTE or by IS, in no order
    /// that repeats from run to run.
    [[nodiscard]] std::vector<std::pair<Port, Port>> links() const;

    /// These grow whenever a route, or the nodes that some node holds, may have changed.
    [[nodiscard]] std::uint64_t routeVersion() const { return routeVersion_; }
    [[nodiscard]] std::uint64_t structureVersion() const { return structureVersion_; }

    /// Whether some chain of fields leads from the root to the node, but for those of scripts.
    [[nodiscard]] bool shows(const Node& node) const;

    /// The stack that all nodes of class `Kind` share.
    template <typename Kind>
    BindingStack& bindingStack()
    {
        const auto [entry, isNew] = bindingStacks_.try_emplace(typeid(Kind));
        if (isNew) {
            addStructureListener(entry->second);
        }
        return entry->second;
    }

    /// Where the host last saw the viewer. Sensors wait until it has said.
    [[nodiscard]] const std::optional<Viewer>& viewer() const { return viewer_; }
    void setViewer(const Viewer& viewer) { viewer_ = viewer; }

    void addStructureListener(StructureListener& listener);
    void removeStructureListener(StructureListener& listener);

private:
    friend class Node;
    friend class NodeHold;
    friend class Scope;

    Nodes populateNewScope(const Blueprint& blueprint, std::size_t depth, const Scope* outer);
    void announceStructureChange(Node& parent, FieldIndex field);
    void countCopiedBytes(std::size_t bytes, SourceLocation where);

    [[nodiscard]] std::set<const Scope*> findLiveScopes() const;
    void destroy(const std::set<const Scope*>& dead);

    Diagnostics& diagnostics_;
    NodeFactory& factory_;
    UrlResolver& resolver_;
    Limits limits_;
    DocumentLibrary documents_;
    EventLoop events_;
    Node root_;

    std::set<std::pair<Port, Port>> routes_;
    std::map<std::type_index, BindingStack> bindingStacks_;
    std::vector<StructureListener*> structureListeners_;
    std::unordered_map<const Node*, std::size_t> holds_;
    std::function<void()> sweepHolds_;
    std::optional<Viewer> viewer_;

    std::size_t nodeCount_ = 0;
    std::size_t copiedBytes_ = 0;
    std::size_t nextCollection_ = 0; ///< A count of nodes and scopes.
    std::uint64_t routeVersion_ = 0;
    std::uint64_t structureVersion_ = 0;

    std::vector<std::unique_ptr<Scope>> scopes_;
};

/// Keeps a node from being collected, for something outside the scene graph that points at it.
class NodeHold {
public:
    explicit NodeHold(Node& node);
    NodeHold(const NodeHold&) = delete;
    NodeHold& operator=(const NodeHold&) = delete;
    ~NodeHold();

private:
    Scene& scene_;
    const Node* node_;
};

} // namespace scenesound::core
