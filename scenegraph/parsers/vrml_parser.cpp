#include "scenegraph/parsers/vrml_parser.h"

#include "scenegraph/parsers/value_parser.h"

#include <algorithm>

namespace scenesound::core {
namespace {

class VrmlParser {
public:
    VrmlParser(Lexer lexer, DocumentBuilder& builder) : lexer_(lexer), builder_(builder) {}

    void parseFile()
    {
        while (!lexer_.atEnd()) {
            if (!acceptHeaderStatement() && !acceptStatement()) {
                builder_.addNode(builder_.top(), Blueprint::rootField, parseNode());
            }
        }
    }

    void parseLoneNodes()
    {
        parseNodes([this](const auto* node) {
            builder_.addNode(builder_.top(), Blueprint::rootField, node);
        });
        if (!lexer_.atEnd()) {
            lexer_.fail("the end of the value");
        }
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
            builder_.declareUnit(category, lexer_.acceptNumber().value_or(0), where);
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
            parsePrototype();
        } else if (lexer_.acceptWord("EXTERNPROTO")) {
            parseExternalPrototype();
        } else if (lexer_.acceptWord("IMPORT")) {
            parseImport();
        } else if (lexer_.acceptWord("EXPORT")) {
            parseExport();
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

    void parseImport()
    {
        const SourceLocation where = lexer_.previousLocation();
        const std::string_view inlineName = lexer_.name("an Inline's name after IMPORT");
        lexer_.expect('.', "'.' and an exported name");
        const std::string_view exportedName = lexer_.name("an exported name");
        builder_.addImport(inlineName, exportedName, parseOtherName(), where);
    }

    void parseExport()
    {
        const SourceLocation where = lexer_.previousLocation();
        const std::string_view localName = lexer_.name("a node's name after EXPORT");
        builder_.addExport(localName, parseOtherName(), where);
    }

    std::string_view parseOtherName()
    {
        return lexer_.acceptWord("AS") ? lexer_.name("a name after AS") : "";
    }

    void parsePrototype()
    {
        const SourceLocation where = lexer_.previousLocation();
        const DocumentLibrary::Nesting nesting(builder_.library(), where);
        parseInterface(where, true);

        lexer_.expect('{', "the '{' of the prototype's body");
        builder_.beginPrototypeBody();
        while (!lexer_.accept('}')) {
            if (lexer_.peekWord().empty()) {
                lexer_.fail("a node or the '}' that closes the PROTO of line " +
                            std::to_string(where.line));
            }
            if (!acceptStatement()) {
                builder_.addNode(builder_.top(), Blueprint::rootField, parseNode());
            }
        }
        builder_.endPrototype();
    }

    void parseExternalPrototype()
    {
        const SourceLocation where = lexer_.previousLocation();
        const DocumentLibrary::Nesting nesting(builder_.library(), where);
        parseInterface(where, false);
        builder_.endPrototype(std::get<Strings>(readValue(lexer_, {Element::String, true})));
    }

    void parseInterface(SourceLocation where, bool hasValues)
    {
        builder_.beginPrototype(lexer_.name("a prototype's name"), where);
        lexer_.expect('[', "the '[' of the prototype's fields");
        while (!lexer_.accept(']')) {
            const auto access = accessFromName(lexer_.peekWord());
            if (!access) {
                lexer_.fail("a field's declaration or the ']' that closes the list of line " +
                            std::to_string(where.line));
            }
            lexer_.word("an access");
            if (hasValues) {
                parseDeclaration(&builder_.top(), *access);
            } else {
                parseBareDeclaration(&builder_.top(), *access);
                skipValue(); // None is allowed, but authors copy the interface with its values.
            }
        }
    }

    /// What follows the word of access. Returns the field's name, and the field if it is kept.
    std::pair<std::string_view, std::optional<FieldIndex>> parseBareDeclaration(NodePattern* node,
                                                                                Access access)
    {
        const SourceLocation where = lexer_.location();
        const auto type = FieldType::fromName(lexer_.peekWord());
        if (!type) {
            lexer_.fail("a field's type");
        }
        lexer_.word("a field's type");
        const std::string_view name = lexer_.name("a field's name");
        return {name, node != nullptr ? builder_.declareField(*node, name, *type, access, where)
                                      : std::nullopt};
    }

    void parseDeclaration(NodePattern* node, Access access)
    {
        const auto [name, field] = parseBareDeclaration(node, access);
        if (acceptConnection(field ? node : nullptr, name)) {
            return;
        }
        if (field && node->type->field(*field).isSettable()) {
            parseFieldValue(*node, *field);
        } else {
            skipValue();
        }
    }

    bool acceptConnection(const NodePattern* node, std::string_view fieldName)
    {
        if (!lexer_.acceptWord("IS")) {
            return false;
        }
        const SourceLocation where = lexer_.previousLocation();
        const std::string_view interfaceName = lexer_.name("a field's name after IS");
        if (node != nullptr) {
            builder_.connect(*node, fieldName, interfaceName, where);
        }
        return true;
    }

    /// Returns null for NULL and for a node that is skipped.
    const NodePattern* parseNode()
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

        const DocumentLibrary::Nesting nesting(builder_.library(), where);
        NodePattern* node = builder_.createNode(typeName, name, where);
        while (!lexer_.accept('}')) {
            if (lexer_.peekWord().empty() || atNode()) {
                lexer_.fail("a field or the '}' that closes " + std::string(typeName) +
                            " of line " + std::to_string(where.line));
            }
            parseBodyElement(node);
        }
        return node;
    }

    bool atNode()
    {
        const std::string_view word = lexer_.peekWord();
        return word == "DEF" || word == "USE" || word == "NULL" || lexer_.atNodeType();
    }

    /// The fields of a skipped node are still read, for the names that are defined within them.
    void parseBodyElement(NodePattern* node)
    {
        if (acceptStatement()) {
            return;
        }

        const SourceLocation where = lexer_.location();
        const std::string_view word = lexer_.word("a field");
        const auto access = accessFromName(word);
        if (access && FieldType::fromName(lexer_.peekWord())) {
            parseDeclaration(node, *access);
            return;
        }
        if (acceptConnection(node, word)) {
            return;
        }

        const auto field =
            node != nullptr ? builder_.findSettableField(*node, word, where) : std::nullopt;
        if (field) {
            parseFieldValue(*node, *field);
        } else {
            skipValue();
        }
    }

    void parseFieldValue(NodePattern& node, FieldIndex field)
    {
        const FieldType type = node.type->field(field).type;
        if (!type.holdsNodes()) {
            try {
                builder_.setValue(node, field, readValue(lexer_, type));
            } catch (const UnusableValue& fault) {
                builder_.warnOfBadValue(node, field, fault);
            }
            return;
        }

        builder_.beginNodes(node, field);
        std::size_t count = 0;
        parseNodes([&](const NodePattern* child) {
            if (child != nullptr && (++count == 1 || type.isMultiple)) {
                builder_.addNode(node, field, child);
            }
        });
        if (count > 1 && !type.isMultiple) {
            builder_.warn(lexer_.previousLocation(), "an SFNode holds one node; the first is used");
        }
    }

    template <typename Action>
    void parseNodes(const Action& take)
    {
        if (!lexer_.accept('[')) {
            take(parseNode());
            return;
        }

        const int openingLine = lexer_.previousLocation().line;
        while (!lexer_.accept(']')) {
            if (lexer_.peekWord().empty()) {
                lexer_.fail("a node or the ']' that closes the list of line " +
                            std::to_string(openingLine));
            }
            if (!acceptStatement()) {
                take(parseNode());
            }
        }
    }

    /// Passes over a value whose type is not known, if there is one.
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
    DocumentBuilder& builder_;
};

} // namespace

void parseVrml(Lexer lexer, DocumentBuilder& builder)
{
    VrmlParser(lexer, builder).parseFile();
}

void parseVrmlNodes(Lexer lexer, DocumentBuilder& builder)
{
    VrmlParser(lexer, builder).parseLoneNodes();
}

} // namespace scenesound::core
