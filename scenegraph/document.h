#pragma once

#include "scenegraph/diagnostics.h"
#include "scenegraph/units.h"

#include <tsl/ordered_map.h>

#include <deque>
#include <memory>

// What a scene file says, whatever its encoding. A parser fills a Document, and Scopes make nodes
// from it, as often as it is inlined or its prototypes are used.

namespace scenesound::core {

struct Document;

/// A node as a file describes it. The nodes made from it share its values until they change them.
struct NodePattern {
    struct Value {
        FieldIndex field;
        FieldValue value;
    };

    /// Puts a node into a field. Without a node, it empties the field.
    struct Holding {
        FieldIndex field;
        const NodePattern* node;
    };

    /// Null where the pattern only stands for a node that is made elsewhere.
    const NodeType* type = nullptr;

    std::string_view name;
    SourceLocation location;
    std::vector<Value> values; ///< Of all fields but those that hold nodes.
    std::vector<Holding> holdings;
    std::uint32_t index = 0; ///< Among the nodes of its Blueprint.

    /// Marks an Inline whose file leads back to it.
    mutable bool closesCircle = false;

    [[nodiscard]] const FieldValue* find(FieldIndex field) const
    {
        for (const Value& entry : values) {
            if (entry.field == field) {
                return &entry.value;
            }
        }
        return nullptr;
    }

    [[nodiscard]] const FieldValue& value(FieldIndex field) const
    {
        const FieldValue* given = find(field);
        return given != nullptr ? *given : type->field(field).defaultValue;
    }
};

/// A ROUTE. Its fields are names, since an imported node's type is not known before it is loaded.
struct RoutePattern {
    const NodePattern* from = nullptr;
    const NodePattern* to = nullptr;
    std::string output;
    std::string input;
    SourceLocation location;
};

/// An IS: joins a field of a node in a prototype's body to a field of the interface.
struct Connection {
    const NodePattern* node = nullptr;
    FieldIndex field{};
    FieldIndex interfaceField{};
    bool setsValue = false;
    bool passesIn = false;
    bool passesOut = false;
};

struct Import {
    const NodePattern* standIn = nullptr;
    const NodePattern* inlineNode = nullptr;
    std::string exportedName;
};

/// How much a Blueprint expands to, with its Inlines and prototypes.
struct Expansion {
    std::size_t nodes = 0;
    std::size_t depth = 0;
};

/// The nodes of one name scope: a file's top level, or a prototype.
struct Blueprint {
    /// The field of `top` that holds the top-level nodes.
    static constexpr FieldIndex rootField{};

    const Document* document = nullptr;

    /// For a prototype this is the interface too, and holds the default nodes of its other fields.
    NodePattern top;

    std::deque<NodePattern> nodes; ///< In the file's order.
    std::vector<RoutePattern> routes;
    std::vector<Connection> connections;
    std::vector<Import> imports;

    /// A name that is given again means the later node. That of a skipped node means null.
    /// There may be millions, and a flat table finds one with fewer misses of the cache.
    tsl::ordered_map<std::string, const NodePattern*, NameHash, std::equal_to<>> names;

    NameMap<const NodePattern*> exports;

    mutable std::optional<Expansion> expansion;

    /// That of the first top-level node, which a prototype's instances stand for. Null if there is
    /// none, or if it was skipped or is made elsewhere.
    [[nodiscard]] const NodeType* firstNodeType() const;
};

/// A PROTO, or the declaration of an EXTERNPROTO.
struct Prototype {
    /// The patterns from `first` to before `end` only serve as one field's default.
    struct Default {
        FieldIndex field;
        std::size_t first;
        std::size_t end;
    };

    explicit Prototype(std::string_view name);
    Prototype(const Prototype&) = delete;
    Prototype& operator=(const Prototype&) = delete;
    ~Prototype() = default;

    NodeType type;
    Blueprint body;
    std::vector<Default> defaults;

    std::optional<Strings> externalUrls;

    /// What an EXTERNPROTO has turned out to be. It is looked for when it is first used.
    mutable const NodeType* implementation = nullptr;
};

struct Document : std::enable_shared_from_this<Document> {
    /// Its path or address, which relative urls start from. The Scene owns the text.
    std::string_view file;

    /// The first number of the version that its header states: 2 for VRML97, and 3 or 4 for X3D.
    int majorVersion = 4;

    Units units;
    Blueprint content;

    /// Those of the top level.
    NameMap<const Prototype*> prototypes;
    const Prototype* firstPrototype = nullptr;

    /// For text that a script has made: the script's file, whose prototypes it may use.
    std::shared_ptr<const Document> parent;

    std::deque<Prototype> ownedPrototypes;
    std::deque<NodeType> ownedTypes; ///< Of nodes that declare fields.
};

} // namespace scenesound::core
