#pragma once

#include "scenegraph/binding_stack.h"
#include "scenegraph/limits.h"

#include <map>
#include <set>
#include <typeindex>

namespace scenesound {

/// A world: its nodes, their names and its clock.
///
/// The scene owns every node until it is itself destroyed. So nodes point at each other plainly,
/// and may do so in circles, as a Sound does whose metadata names the group that holds it.
class Scene {
public:
    explicit Scene(Diagnostics& diagnostics, Limits limits = {});

    [[nodiscard]] Diagnostics& diagnostics() const { return diagnostics_; }
    [[nodiscard]] const Limits& limits() const { return limits_; }
    [[nodiscard]] EventLoop& events() { return events_; }
    [[nodiscard]] const EventLoop& events() const { return events_; }

    /// Holds the top-level nodes in its one field, `rootField()`.
    [[nodiscard]] Node& root() { return root_; }
    [[nodiscard]] static Field<Nodes> rootField() { return {}; }

    /// In the order of their making, which is that of the file.
    [[nodiscard]] const std::vector<std::unique_ptr<Node>>& nodes() const { return nodes_; }

    /// Every route, from its output to its input, in no order that repeats from run to run.
    [[nodiscard]] const std::set<std::pair<Port, Port>>& routes() const { return routes_; }

    /// Takes a new node, which starts in the next cascade.
    Node& add(std::unique_ptr<Node> node, SourceLocation location);

    /// Throws if nodes are nested `depth` deep and that is past the limit.
    void checkNesting(std::size_t depth, SourceLocation where) const;

    /// Whether some chain of fields leads from the root to the node.
    [[nodiscard]] bool shows(const Node& node) const;

    /// A name that is given again means the newer node from then on.
    void setName(Node& node, std::string_view name);
    [[nodiscard]] Node* findNode(std::string_view name) const;

    /// Keeps a file's name for SourceLocations to point at.
    std::string_view keepFileName(std::string name);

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

    /// Where the host last saw the viewer, in world space, for nodes whose events depend on it.
    [[nodiscard]] const Tuple& viewerPosition() const { return viewerPosition_; }
    void setViewerPosition(const Tuple& position) { viewerPosition_ = position; }

    void addStructureListener(StructureListener& listener);
    void removeStructureListener(StructureListener& listener);

private:
    friend class Node;

    void announceStructureChange(Node& parent, FieldIndex field);

    Diagnostics& diagnostics_;
    Limits limits_;
    EventLoop events_;
    Node root_;
    std::vector<std::unique_ptr<Node>> nodes_;
    NameMap<Node*> nodesByName_;
    std::set<std::string> fileNames_;
    std::set<std::pair<Port, Port>> routes_;
    std::map<std::type_index, BindingStack> bindingStacks_;
    std::vector<StructureListener*> structureListeners_;
    Tuple viewerPosition_{0, 0, 10, 0};
};

} // namespace scenesound
