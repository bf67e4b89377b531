#include "scenegraph/parsers/vrml_parser.h"

#include "scenegraph/parsers/value_parser.h"

namespace scenesound {
namespace {

class VrmlParser {
public:
    VrmlParser(std::string_view text, SourceLocation start, SceneBuilder& builder)
        : lexer_(text, start), builder_(builder)
    {
    }

    void parseFile()
    {
        while (!lexer_.atEnd()) {
            if (acceptHeaderStatement() || acceptStatement()) {
                continue;
            }
            if (Node* node = parseNode()) {
                builder_.scene().root().initializeChild(Scene::rootField(), *node);
            }
        }
    }

    FieldValue parseLoneValue(FieldType type)
    {
        FieldValue value = parseValue(type);
        if (!lexer_.atEnd()) {
            lexer_.fail("the end of the value");
        }
        return value;
    }

private:
    bool acceptHeaderStatement()
    {
        const SourceLocation where = lexer_.location();
        if (lexer_.acceptWord("PROFILE")) {
            lexer_.word("a profile's name");
        } else if (lexer_.acceptWord("COMPONENT")) {
            // The level may stand apart from the name: "Sound:1", "Sound: 1", "Sound : 1".
            lexer_.word("a component's name");
            lexer_.accept(':');
            lexer_.acceptNumber();
        } else if (lexer_.acceptWord("META")) {
            lexer_.string("a key");
            lexer_.string("a value");
        } else if (lexer_.acceptWord("UNIT")) {
            const std::string_view category = lexer_.word("a unit's category");
            lexer_.word("a unit's name");
            builder_.declareUnit(category, lexer_.acceptNumber().value_or(1), where);
        } else {
            return false;
        }
        return true;
    }

    /// The statements that may stand between nodes and between fields.
    bool acceptStatement()
    {
        if (lexer_.acceptWord("ROUTE")) {
            parseRoute();
        } else if (lexer_.acceptWord("PROTO")) {
            skipPrototypeInterface();
            skipBracketed('{', "the prototype's body");
        } else if (lexer_.acceptWord("EXTERNPROTO")) {
            skipPrototypeInterface();
            skipValue();
        } else if (lexer_.acceptWord("IMPORT") || lexer_.acceptWord("EXPORT")) {
            skipSharedName();
        } else {
            return false;
        }
        return true;
    }

    void parseRoute()
    {
        const SourceLocation where = lexer_.previousLocation();
        RouteNames names;
        names.fromNode = lexer_.name("a node's name after ROUTE");
        names.fromField = parseRouteField();
        if (!lexer_.acceptWord("TO")) {
            lexer_.fail("TO");
        }
        names.toNode = lexer_.name("a node's name after TO");
        names.toField = parseRouteField();
        builder_.addRoute(names, where);
    }

    std::string_view parseRouteField()
    {
        lexer_.expect('.', "'.' and a field's name");
        return lexer_.name("a field's name");
    }

    void skipPrototypeInterface()
    {
        builder_.declarePrototype(lexer_.name("a prototype's name"));
        skipBracketed('[', "the prototype's fields");
    }

    void skipBracketed(char opening, std::string_view expected)
    {
        if (lexer_.peek() != opening) {
            lexer_.fail(expected);
        }
        lexer_.skipBracketed();
    }

    void skipSharedName()
    {
        lexer_.name("a node's name");
        if (lexer_.accept('.')) {
            lexer_.name("an exported name");
        }
        if (lexer_.acceptWord("AS")) {
            lexer_.name("a name after AS");
        }
    }

    /// Returns null for NULL and for a node that is skipped.
    Node* parseNode()
    {
        const SourceLocation where = lexer_.location();
        if (lexer_.acceptWord("NULL")) {
            return nullptr;
        }
        if (lexer_.acceptWord("USE")) {
            return builder_.useNode(lexer_.name("a name after USE"), where);
        }

        const std::string_view name = lexer_.acceptWord("DEF") ? lexer_.name("a name") : "";
        const std::string_view typeName = lexer_.word("a node");
        if (!lexer_.accept('{')) {
            lexer_.fail("'{' after " + inQuotes(typeName));
        }

        builder_.scene().checkNesting(++depth_, where);
        Node* node = builder_.createNode(typeName, name, where);
        while (!lexer_.accept('}')) {
            if (lexer_.atEnd() || lexer_.peekWord().empty() || atNode()) {
                lexer_.fail("a field or the '}' that closes " + std::string(typeName) +
                            " of line " + std::to_string(where.line));
            }
            parseBodyElement(node);
        }
        --depth_;
        return node;
    }

    bool atNode()
    {
        const std::string_view word = lexer_.peekWord();
        return word == "DEF" || word == "USE" || word == "NULL" || lexer_.atNodeType();
    }

    /// The fields of a skipped node are still read, for the names that are defined within them.
    void parseBodyElement(Node* node)
    {
        if (acceptStatement()) {
            return;
        }

        const SourceLocation where = lexer_.location();
        const std::string_view word = lexer_.word("a field");
        const auto access = accessFromName(word);
        const auto type = access ? FieldType::fromName(lexer_.peekWord()) : std::nullopt;

        std::optional<FieldIndex> field;
        if (type) {
            lexer_.word("a field's type");
            const std::string_view name = lexer_.name("a field's name");
            if (node != nullptr) {
                field = builder_.declareField(*node, name, *type, *access, where);
            }
            if (access == Access::InputOnly || access == Access::OutputOnly) {
                return;
            }
        } else if (node != nullptr) {
            field = builder_.findSettableField(*node, word, where);
        }

        if (field) {
            parseFieldValue(*node, *field);
        } else {
            skipValue();
        }
    }

    void parseFieldValue(Node& node, FieldIndex field)
    {
        try {
            node.initialize(field, parseValue(node.type().field(field).type));
        } catch (const UnusableValue& fault) {
            builder_.warnOfBadValue(node, field, fault);
        }
    }

    FieldValue parseValue(FieldType type)
    {
        if (!type.holdsNodes()) {
            return readValue(lexer_, type);
        }

        Nodes nodes = parseNodes();
        if (type.isMultiple) {
            return nodes;
        }
        if (nodes.size() > 1) {
            builder_.warn(lexer_.previousLocation(), "an SFNode holds one node; the first is used");
        }
        return nodes.empty() ? nullptr : nodes.front();
    }

    Nodes parseNodes()
    {
        Nodes nodes;
        if (lexer_.accept('[')) {
            const int openingLine = lexer_.previousLocation().line;
            while (!lexer_.accept(']')) {
                if (lexer_.peekWord().empty()) {
                    lexer_.fail("a node or the ']' that closes the list of line " +
                                std::to_string(openingLine));
                }
                if (!acceptStatement()) {
                    nodes.push_back(parseNode());
                }
            }
        } else {
            nodes.push_back(parseNode());
        }
        std::erase(nodes, nullptr);
        return nodes;
    }

    /// Passes over a value whose type is not known.
    void skipValue()
    {
        if (atNode()) {
            parseNode();
        } else if (lexer_.accept('[')) {
            while (!lexer_.accept(']')) {
                if (!skipLiterals(lexer_) && !acceptStatement()) {
                    parseNode();
                }
            }
        } else {
            skipLiterals(lexer_);
        }
    }

    Lexer lexer_;
    SceneBuilder& builder_;
    std::size_t depth_ = 0;
};

} // namespace

void parseVrml(std::string_view text, std::string_view fileName, SceneBuilder& builder)
{
    VrmlParser(text, {fileName, 1}, builder).parseFile();
    builder.finish();
}

FieldValue parseVrmlValue(std::string_view text, FieldType type, SceneBuilder& builder)
{
    FieldValue value = VrmlParser(text, {}, builder).parseLoneValue(type);
    builder.finish();
    return value;
}

} // namespace scenesound
