#include "scenegraph/parsers/element_parser.h"

#include "scenegraph/parsers/value_parser.h"
#include "scenegraph/text.h"

namespace scenesound::core {
namespace {

/// The field that the file names, or else the child's usual one, or else the one that the author
/// must have meant: the defaults differ between versions of the standard.
std::optional<FieldIndex> chooseField(const NodeType& parent, const NodeType* child,
                                      std::string_view named)
{
    const std::string_view usual = child != nullptr ? child->containerField() : std::string_view();
    const bool isMetadata = usual == "value";
    const bool isPlayable = child != nullptr && child->find("duration_changed").has_value();

    // Metadata may name a loudspeaker's shape, but what sounds is of no use there.
    if (named == "metadata" && (isPlayable || (child != nullptr && child->find("spatialize")))) {
        named = usual;
    }

    for (const std::string_view name :
         {named, usual, isPlayable ? std::string_view("source") : "",
          std::string_view(isMetadata ? "metadata" : "children"), std::string_view("value")}) {
        const auto field = parent.find(name);
        if (field && parent.field(*field).type.holdsNodes() && parent.field(*field).isSettable()) {
            return field;
        }
    }
    return std::nullopt;
}

Strings readUrls(std::string_view text)
{
    try {
        return std::get<Strings>(readAttributeValue(text, {Element::String, true}, {}));
    } catch (const Error&) {
        return {std::string(text)}; // That it cannot be loaded will be said.
    }
}

} // namespace

ElementParser::ElementParser(DocumentBuilder& builder, std::optional<SourceLocation> snippetPlace)
    : builder_(builder), snippetPlace_(snippetPlace)
{
    if (snippetPlace_) {
        open_.push_back(topLevel());
    }
}

void ElementParser::startElement(const StartTag& tag)
{
    where_ = snippetPlace_.value_or(tag.location);

    // <X3D> and <Scene> are no nodes.
    constexpr std::size_t envelopeDepth = 2;
    auto nesting = open_.size() >= envelopeDepth
                       ? std::make_unique<DocumentLibrary::Nesting>(builder_.library(), where_)
                       : nullptr;
    open_.push_back(read(tag));
    open_.back().nesting = std::move(nesting);
}

void ElementParser::endElement()
{
    const Open ended = std::move(open_.back());
    open_.pop_back();

    if (ended.role == Role::Prototype) {
        builder_.endPrototype();
    } else if (ended.role == Role::ExternalPrototype) {
        builder_.endPrototype(readUrls(ended.text));
    } else if (!trimmed(ended.text).empty()) {
        builder_.setValue(*ended.node, ended.node->type->find("sourceCode").value(),
                          std::string(trimmed(ended.text)));
    }
}

void ElementParser::characterData(std::string_view text)
{
    if (open_.empty() || open_.back().role != Role::Node) {
        return;
    }
    const NodeType& type = *open_.back().node->type;
    const auto code = type.find("sourceCode");
    if (code && type.field(*code).type == FieldType{Element::String}) {
        open_.back().text += text;
    }
}

ElementParser::Open ElementParser::topLevel() const
{
    return {Role::Envelope, &builder_.top(), Blueprint::rootField};
}

ElementParser::Open ElementParser::read(const StartTag& tag)
{
    if (open_.empty() && tag.name != "X3D") {
        throw Error(where_, "this is no X3D file: its outermost element is " + inQuotes(tag.name) +
                                ", not 'X3D'");
    }
    if (!open_.empty() && open_.back().role == Role::Ignored) {
        return {Role::Ignored};
    }
    if (tag.name == "X3D" && tag["version"].starts_with('3')) {
        builder_.setMajorVersion(3);
    }
    if (tag.name == "X3D" || tag.name == "Scene") {
        return topLevel();
    }
    if (tag.name == "head") {
        return {};
    }
    if (tag.name == "field") {
        return readFieldDeclaration(tag);
    }
    if (auto part = acceptPrototypePart(tag)) {
        return std::move(*part);
    }
    return acceptStatement(tag) ? Open{Role::Ignored} : readNode(tag);
}

bool ElementParser::acceptStatement(const StartTag& tag)
{
    if (tag.name == "ROUTE") {
        builder_.addRoute({tag["fromNode"], tag["fromField"], tag["toNode"], tag["toField"]},
                          where_);
    } else if (tag.name == "IMPORT") {
        // X3D 3.0 called it exportedDEF.
        const std::string_view* older = tag.find("exportedDEF");
        builder_.addImport(tag["inlineDEF"], older != nullptr ? *older : tag["importedDEF"],
                           tag["AS"], where_);
    } else if (tag.name == "EXPORT") {
        builder_.addExport(tag["localDEF"], tag["AS"], where_);
    } else if (tag.name == "unit") {
        builder_.declareUnit(tag["category"],
                             Lexer(tag["conversionFactor"], {}).acceptNumber().value_or(0), where_);
    } else {
        return tag.name == "meta" || tag.name == "component";
    }
    return true;
}

std::optional<ElementParser::Open> ElementParser::acceptPrototypePart(const StartTag& tag)
{
    const Open& parent = open_.back();
    NodePattern* node = parent.role == Role::Node ? parent.node : nullptr;

    if (tag.name == "ProtoDeclare") {
        builder_.beginPrototype(tag["name"], where_);
        return Open{Role::Prototype};
    }
    if (tag.name == "ExternProtoDeclare") {
        builder_.beginPrototype(tag["name"], where_);
        return Open{Role::ExternalPrototype, &builder_.top(), {}, std::string(tag["url"])};
    }
    if (tag.name == "ProtoInterface" && parent.role == Role::Prototype) {
        return Open{Role::Envelope, &builder_.top()};
    }
    if (tag.name == "ProtoBody" && parent.role == Role::Prototype) {
        builder_.beginPrototypeBody();
        return topLevel();
    }
    if (tag.name == "IS") {
        return Open{Role::Connections, node};
    }
    if (tag.name == "connect") {
        if (parent.role == Role::Connections && parent.node != nullptr) {
            builder_.connect(*parent.node, tag["nodeField"], tag["protoField"], where_);
        }
        return Open{Role::Ignored};
    }
    if (tag.name == "fieldValue") {
        return node != nullptr
                   ? readFieldValue(*node, builder_.findSettableField(*node, tag["name"], where_),
                                    tag)
                   : Open{};
    }
    return std::nullopt;
}

ElementParser::Open ElementParser::readNode(const StartTag& tag)
{
    if (const std::string_view used = tag["USE"]; !used.empty()) {
        addToParent(builder_.useNode(used, where_), tag);
        return {Role::Ignored};
    }

    const bool isInstance = tag.name == "ProtoInstance";
    NodePattern* node =
        builder_.createNode(isInstance ? tag["name"] : tag.name, tag["DEF"], where_);
    addToParent(node, tag);
    if (node == nullptr) {
        return {};
    }

    for (const auto& [name, text] : tag.attributes) {
        const bool isForXml = isOneOf(name, {"DEF", "USE", "containerField", "class", "id"}) ||
                              (name == "style" && !node->type->find(name)) ||
                              (name == "name" && isInstance);
        if (isForXml) {
            continue;
        }
        if (const auto field = builder_.findSettableField(*node, name, where_)) {
            setField(*node, *field, text);
        }
    }
    return {Role::Node, node};
}

void ElementParser::warn(SourceLocation where, const std::string& text)
{
    builder_.warn(where, text);
}

ElementParser::Open ElementParser::readFieldDeclaration(const StartTag& tag)
{
    const Open& parent = open_.back();
    if (parent.node == nullptr || parent.field || parent.role == Role::Connections) {
        return {};
    }
    const auto type = FieldType::fromName(tag["type"]);
    const auto access = accessFromName(tag["accessType"]);
    if (!type || !access) {
        builder_.warn(where_, "field " + inQuotes(tag["name"]) +
                                  " is skipped: it needs a type and an accessType");
        return {};
    }
    return readFieldValue(*parent.node,
                          builder_.declareField(*parent.node, tag["name"], *type, *access, where_),
                          tag);
}

ElementParser::Open ElementParser::readFieldValue(NodePattern& node,
                                                  std::optional<FieldIndex> field,
                                                  const StartTag& tag)
{
    if (!field) {
        return {};
    }
    if (node.type->field(*field).type.holdsNodes()) {
        builder_.beginNodes(node, *field);
        return {Role::Envelope, &node, field};
    }
    setField(node, *field, tag["value"]);
    return {};
}

void ElementParser::setField(NodePattern& node, FieldIndex field, std::string_view text)
{
    const FieldType type = node.type->field(field).type;
    const bool saysNothing = text.empty() && !type.isMultiple && type.element != Element::String;
    if (saysNothing || (type.holdsNodes() && (text.empty() || text == "NULL"))) {
        return;
    }
    try {
        builder_.setValue(node, field, readAttributeValue(text, type, where_));
    } catch (const Error& fault) {
        builder_.warnOfBadValue(node, field, fault);
    }
}

void ElementParser::addToParent(const NodePattern* child, const StartTag& tag)
{
    const Open& parent = open_.back();
    if (parent.field) {
        builder_.addNode(*parent.node, *parent.field, child);
        return;
    }
    if (parent.role != Role::Node || child == nullptr) {
        return;
    }

    // A USE may come before its DEF, and then only the element's name tells the type.
    const NodeType* type = child->type;
    const NameMap<NodeType>& standardTypes = builder_.library().types();
    if (type == nullptr && standardTypes.contains(tag.name)) {
        type = &standardTypes.find(tag.name)->second;
    }

    if (const auto field = chooseField(*parent.node->type, type, tag["containerField"])) {
        builder_.addNode(*parent.node, *field, child);
    } else {
        builder_.warn(where_, (type != nullptr ? type->name() : std::string(tag.name)) +
                                  " is skipped: " + parent.node->type->name() +
                                  " has no field for it");
    }
}

} // namespace scenesound::core
