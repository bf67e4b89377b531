#include "scenegraph/parsers/json_reader.h"

#include "scenegraph/parsers/json_tree.h"
#include "scenegraph/text.h"

#include <deque>

namespace scenesound::core {
namespace {

using Kind = JsonValue::Kind;

/// An array's strings as an MFString attribute spells them.
std::string quoted(const std::vector<JsonValue>& strings)
{
    std::string text;
    for (const JsonValue& item : strings) {
        text += '"';
        for (const char letter : item.text) {
            if (letter == '"' || letter == '\\') {
                text += '\\';
            }
            text += letter;
        }
        text += "\" ";
    }
    return text;
}

/// The members of an object have no order, but XML's elements have: what declares comes first.
int rankOf(const JsonValue& member)
{
    if (isOneOf(member.key, {"head", "ProtoInterface", "field"})) {
        return 0;
    }
    return isOneOf(member.key, {"ROUTE", "IS"}) ? 2 : 1;
}

class JsonWalk {
public:
    JsonWalk(std::string_view fileName, ElementHandler& handler)
        : fileName_(fileName), handler_(handler)
    {
    }

    /// `value` is one element's object, or an array of them.
    void readElements(std::string_view name, const JsonValue& value, std::string_view field)
    {
        if (value.kind == Kind::Object) {
            readElement(name, value, field);
            return;
        }
        for (const JsonValue& item : value.items) {
            if (item.kind == Kind::Object) {
                readElement(name, item, field);
            }
        }
    }

private:
    void readElement(std::string_view name, const JsonValue& object, std::string_view field)
    {
        start(name, object, field);
        for (const int rank : {0, 1, 2}) {
            for (const JsonValue& member : object.items) {
                if (rankOf(member) == rank) {
                    readMember(member);
                }
            }
        }
        handler_.endElement();
    }

    void start(std::string_view name, const JsonValue& object, std::string_view field)
    {
        StartTag tag{name, {}, {fileName_, object.line}};
        std::deque<std::string> spelt;
        for (const JsonValue& member : object.items) {
            if (!member.key.starts_with('@') || member.kind == Kind::Null ||
                member.key.find(':') != std::string::npos) {
                continue;
            }
            const bool hasStrings = member.kind == Kind::Array && !member.items.empty();
            tag.attributes.push_back(
                {std::string_view(member.key).substr(1),
                 hasStrings ? spelt.emplace_back(quoted(member.items)) : member.text});
        }
        if (!field.empty()) {
            tag.attributes.push_back({"containerField", field});
        }
        handler_.startElement(tag);
    }

    void readMember(const JsonValue& member)
    {
        const std::string_view key = member.key;
        if (key == "#sourceCode" || key == "#sourceText") {
            handler_.characterData(member.text);
            for (const JsonValue& line : member.items) {
                handler_.characterData(line.text + "\n");
            }
        } else if (key.starts_with('-')) {
            readNodes(member, key.substr(1));
        } else if (!key.starts_with('@') && !key.starts_with('#')) {
            readElements(key, member, {});
        }
    }

    /// Each node is an object whose one key is its type.
    void readNodes(const JsonValue& value, std::string_view field)
    {
        for (const JsonValue& item : value.items) {
            if (value.kind == Kind::Array) {
                readNodes(item, field);
            } else if (!item.key.starts_with('#')) {
                readElements(item.key, item, field);
            }
        }
    }

    std::string_view fileName_;
    ElementHandler& handler_;
};

} // namespace

void readJson(std::string_view text, std::string_view fileName, const Limits& limits,
              ElementHandler& handler)
{
    const JsonValue root = parseJson(text, fileName, limits);
    const auto x3d = std::ranges::find(root.items, "X3D", &JsonValue::key);
    if (x3d == root.items.end() || x3d->kind != Kind::Object) {
        throw Error({fileName, 1}, "this is no X3D file: its JSON has no object named 'X3D'");
    }
    JsonWalk(fileName, handler).readElements("X3D", *x3d, {});
}

} // namespace scenesound::core
