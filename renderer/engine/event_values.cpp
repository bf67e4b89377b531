#include "renderer/engine/event_values.h"

#include "scenegraph/parsers/lexer.h"
#include "scenegraph/text.h"

#include <cmath>

namespace scenesound::core {

namespace {

std::string listOfInputs(const NodeType& type)
{
    std::string list;
    for (const FieldDeclaration& field : type.fields()) {
        if (field.isInput()) {
            appendToList(list, field.name);
        }
    }
    return list;
}

} // namespace

std::optional<double> toFiniteNumber(std::string_view text)
{
    Lexer lexer(text, {});
    const auto number = lexer.acceptNumber();
    return number && std::isfinite(*number) && lexer.atEnd() ? number : std::nullopt;
}

FieldValue parseEventValue(std::string_view text, FieldType type, double now, Scene& scene)
{
    constexpr std::string_view nowWord = "now";
    if (type == FieldType{Element::Time} && text.starts_with(nowWord)) {
        std::string offset(text.substr(nowWord.size()));
        std::erase(offset, ' ');
        if (const auto seconds = offset.empty() ? 0 : toFiniteNumber(offset)) {
            return now + *seconds;
        }
    }

    // A shell takes the quotes away.
    if (type.element == Element::String && !text.starts_with('"') && !text.starts_with('[')) {
        return type.isMultiple ? FieldValue(Strings{std::string(text)}) : std::string(text);
    }
    return scene.parseValue(text, type);
}

Event makeEvent(Node& node, const std::string& shownName, std::string_view input,
                const std::function<FieldValue(FieldType)>& valueOf)
{
    const auto failure = [&] {
        return "cannot send to " + shownName + "." + std::string(input) + ": ";
    };
    const auto field = node.type().findInput(input);
    if (!field) {
        throw ArgumentError(failure() + node.type().name() + " has no such input; it has " +
                            listOfInputs(node.type()));
    }

    try {
        return {{&node, *field}, valueOf(node.type().field(*field).type)};
    } catch (const Error& error) {
        throw ArgumentError(failure() + error.what());
    }
}

} // namespace scenesound::core
