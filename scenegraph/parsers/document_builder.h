#pragma once

#include "scenegraph/document_library.h"

namespace scenesound::core {

/// A ROUTE statement as a file spells it.
struct RouteNames {
    std::string_view fromNode;
    std::string_view fromField;
    std::string_view toNode;
    std::string_view toField;
};

/// Writes the statements of a scene file into a Document, whatever their encoding. It warns of what
/// it cannot use and leaves that out.
class DocumentBuilder {
public:
    /// What a USE means if no earlier node has its name.
    enum class UnknownNames : std::uint8_t {
        AreSkipped,
        MayComeLater,       ///< JSON's members have no order, and X3D 4's XML allows it.
        AreLookedUpOutside, ///< When the nodes are made: see `Scope::populate`.
    };

    DocumentBuilder(Document& document, DocumentLibrary& library, UnknownNames unknownNames);

    [[nodiscard]] DocumentLibrary& library() const { return library_; }
    void warn(SourceLocation where, std::string text) const;
    void setMajorVersion(int version) { document_.majorVersion = version; }

    /// What holds the top-level nodes of the file, or of the prototype that is being read. It is
    /// that prototype's interface too.
    [[nodiscard]] NodePattern& top() { return levels_.back().blueprint->top; }

    /// Returns null for a node that is skipped. `name` is its DEF name, or empty.
    NodePattern* createNode(std::string_view typeName, std::string_view name, SourceLocation where);

    /// Returns null for a name that is unknown, or that belongs to a skipped node.
    const NodePattern* useNode(std::string_view name, SourceLocation where);

    /// A field that a file may give a value to.
    [[nodiscard]] std::optional<FieldIndex>
    findSettableField(const NodePattern& node, std::string_view name, SourceLocation where) const;

    /// A field that a Script, a shader or a prototype's interface declares.
    std::optional<FieldIndex> declareField(NodePattern& node, std::string_view name, FieldType type,
                                           Access access, SourceLocation where);

    /// For a field that holds no nodes. The value is in the file's units.
    void setValue(NodePattern& node, FieldIndex field, FieldValue value);
    void warnOfBadValue(const NodePattern& node, FieldIndex field, const Error& cause) const;

    /// Begins the value of a field that holds nodes, in place of any earlier or default one.
    void beginNodes(NodePattern& node, FieldIndex field);

    /// A null child is a skipped one.
    void addNode(NodePattern& parent, FieldIndex field, const NodePattern* child);

    /// IS.
    void connect(const NodePattern& node, std::string_view fieldName,
                 std::string_view interfaceName, SourceLocation where);

    /// Until its end, all statements belong to the prototype.
    void beginPrototype(std::string_view name, SourceLocation where);
    void beginPrototypeBody();

    /// With urls it is an EXTERNPROTO.
    void endPrototype(std::optional<Strings> urls = std::nullopt);

    void declareUnit(std::string_view category, double factor, SourceLocation where);

    /// It may name nodes that come later in its scope, as an EXPORT may.
    void addRoute(const RouteNames& names, SourceLocation where);
    void addExport(std::string_view localName, std::string_view exportedName, SourceLocation where);
    void addImport(std::string_view inlineName, std::string_view exportedName,
                   std::string_view localName, SourceLocation where);

    void finish();

private:
    /// A use of a name that nothing had when it was read.
    struct OpenName {
        std::string name;
        std::string statement;
        SourceLocation where;
        NodePattern standIn;
    };

    /// A name scope that is being read.
    struct Level {
        Blueprint* blueprint = nullptr;
        Prototype* prototype = nullptr;
        NameMap<const Prototype*> prototypes = {};
        std::deque<OpenName> openNames = {};
        bool isInInterface = false;
    };

    NodePattern& addPattern(const NodeType* type, std::string_view name, SourceLocation where);
    [[nodiscard]] const NodeType* findType(std::string_view name) const;
    const NodePattern* refer(std::string_view name, std::string_view statement,
                             SourceLocation where);
    void closeDefault();
    void closeLevel();

    Document& document_;
    DocumentLibrary& library_;
    UnknownNames unknownNames_;
    std::deque<Level> levels_;
    std::unordered_map<const NodePattern*, NodeType*> ownTypes_;
    std::set<std::string, std::less<>> skippedTypes_;
    std::size_t patternCount_ = 0;
};

} // namespace scenesound::core
