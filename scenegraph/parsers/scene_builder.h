#pragma once

#include "scenegraph/node_factory.h"
#include "scenegraph/scene.h"

namespace scenesound {

/// A ROUTE statement as a file spells it.
struct RouteNames {
    std::string_view fromNode;
    std::string_view fromField;
    std::string_view toNode;
    std::string_view toField;
};

/// What the statements of a scene file mean, whatever its encoding. It warns of what it cannot use
/// and leaves that out.
class SceneBuilder {
public:
    SceneBuilder(Scene& scene, NodeFactory& factory);

    [[nodiscard]] Scene& scene() const { return scene_; }
    void warn(SourceLocation where, std::string text) const;

    /// Returns null for a node that is skipped. `name` is its DEF name, or empty.
    Node* createNode(std::string_view typeName, std::string_view name, SourceLocation where);

    /// Returns null for a name that is unknown, or that belongs to a skipped node.
    Node* useNode(std::string_view name, SourceLocation where);

    /// A field that a file may give a value to.
    [[nodiscard]] std::optional<FieldIndex>
    findSettableField(const Node& node, std::string_view name, SourceLocation where) const;

    /// A field that a Script or a shader declares for itself.
    std::optional<FieldIndex> declareField(Node& node, std::string_view name, FieldType type,
                                           Access access, SourceLocation where) const;

    void warnOfBadValue(const Node& node, FieldIndex field, const Error& cause) const;

    /// Takes note of a PROTO or EXTERNPROTO, whose instances are then skipped.
    void declarePrototype(std::string_view name);

    void declareUnit(std::string_view category, double factor, SourceLocation where) const;

    /// The route is made by `finish`, so it may name nodes that come later in the file.
    void addRoute(const RouteNames& names, SourceLocation where);

    void finish();

private:
    struct RouteEnd {
        std::string nodeName;
        std::string fieldName;
        std::optional<Node*> node;
    };

    struct PendingRoute {
        RouteEnd from;
        RouteEnd to;
        SourceLocation where;
    };

    /// Nothing for an unknown name; null for the name of a skipped node.
    [[nodiscard]] std::optional<Node*> lookUp(std::string_view name) const;

    [[nodiscard]] Node* resolve(const RouteEnd& end, SourceLocation where) const;
    void connect(const PendingRoute& route) const;

    Scene& scene_;
    NodeFactory& factory_;
    std::set<std::string, std::less<>> prototypes_;
    std::set<std::string, std::less<>> skippedTypes_;
    std::set<std::string, std::less<>> skippedNames_;
    std::vector<PendingRoute> routes_;
};

} // namespace scenesound
