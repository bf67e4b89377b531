#include "nodes/node_table.h"

#include "nodes/quantities.h"
#include "scenegraph/parsers/value_parser.h"

namespace scenesound::core {
namespace {

FieldDeclaration readDeclaration(Lexer& lexer)
{
    const Access access = accessFromName(lexer.word("an access")).value();
    const FieldType type = FieldType::fromName(lexer.word("a type")).value();
    const std::string_view name = lexer.word("a field");

    Lexer ahead = lexer;
    const bool hasDefault = ahead.peek() == '[' || skipLiterals(ahead);
    return {std::string(name), type, access,
            hasDefault ? readValue(lexer, type) : initialValue(type)};
}

NodeType readNodeType(Lexer& lexer)
{
    const std::string name(lexer.word("a node type"));
    NodeType type(name, std::string(lexer.word("a container field")));

    type.addField(metadataField());

    lexer.expect('{', "'{'");
    while (!lexer.accept('}')) {
        if (lexer.acceptWord("alias")) {
            const std::string alias(lexer.word("an older name"));
            type.addAlias(alias, type.find(lexer.word("a field")).value());
        } else if (lexer.acceptWord("extensible")) {
            type.makeExtensible();
        } else if (lexer.acceptWord("loadsScene")) {
            type.makeLoadScene();
        } else {
            FieldDeclaration declaration = readDeclaration(lexer);
            declaration.quantity = quantityOf(name, declaration);
            type.addField(std::move(declaration));
        }
    }
    return type;
}

} // namespace

const NameMap<NodeType>& standardNodeTypes()
{
    static const NameMap<NodeType> types = [] {
        NameMap<NodeType> table;
        Lexer lexer(standardNodesText(), {"standard_nodes.txt", 1});
        while (!lexer.atEnd()) {
            NodeType type = readNodeType(lexer);
            std::string name = type.name();
            table.emplace(std::move(name), std::move(type));
        }
        return table;
    }();
    return types;
}

} // namespace scenesound::core
