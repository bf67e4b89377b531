#include "scenegraph/parsers/xml_parser.h"

#include "scenegraph/parsers/value_parser.h"
#include "scenegraph/parsers/xml_reader.h"
#include "scenegraph/text.h"

#include <algorithm>

namespace scenesound {
namespace {

bool isOneOf(std::string_view name, std::initializer_list<std::string_view> names)
{
    return std::ranges::find(names, name) != names.end();
}

class XmlParser : public XmlHandler {
public:
    explicit XmlParser(SceneBuilder& builder) : builder_(builder) {}

    void startElement(const XmlElement& element) override
    {
        constexpr std::size_t envelopeDepth = 2; // <X3D> and <Scene> are no nodes.
        builder_.scene().checkNesting(std::max(open_.size() + 1, envelopeDepth) - envelopeDepth,
                                      element.location);
        open_.push_back(read(element));
    }

    void endElement() override { open_.pop_back(); }

    void characterData(std::string_view text) override
    {
        Node* node = open_.back().node;
        if (node == nullptr || open_.back().field) {
            return;
        }
        if (const auto* urls = node->find<Strings>("url")) {
            Strings withText = *urls;
            withText.emplace_back(trimmed(text));
            node->initialize(node->field<Strings>("url"), std::move(withText));
        }
    }

private:
    /// Where the nodes within an element go.
    struct Container {
        Node* node = nullptr; ///< Without one they are read for the sake of their names alone.
        std::optional<FieldIndex> field = std::nullopt; ///< Without one, containerField decides.
        bool isIgnored = false;                         ///< They are not even read.
    };

    static Container ignored() { return {.isIgnored = true}; }

    Container read(const XmlElement& element)
    {
        const std::string_view name = element.name;
        if (open_.empty()) {
            if (name != "X3D") {
                throw Error(element.location, "this is no X3D file: its outermost element is " +
                                                  inQuotes(name) + ", not 'X3D'");
            }
            return sceneRoot();
        }
        if (open_.back().isIgnored ||
            isOneOf(name, {"meta", "component", "IS", "IMPORT", "EXPORT"})) {
            return ignored();
        }
        if (name == "Scene") {
            return sceneRoot();
        }
        if (name == "head" || name == "fieldValue") {
            return {};
        }
        if (name == "field") {
            return readFieldDeclaration(element);
        }
        return acceptStatement(element) ? ignored() : readNode(element);
    }

    Container sceneRoot() { return {&builder_.scene().root(), Scene::rootField()}; }

    bool acceptStatement(const XmlElement& element)
    {
        if (element.name == "ROUTE") {
            builder_.addRoute(
                {element["fromNode"], element["fromField"], element["toNode"], element["toField"]},
                element.location);
        } else if (element.name == "ProtoDeclare" || element.name == "ExternProtoDeclare") {
            builder_.declarePrototype(element["name"]);
        } else if (element.name == "unit") {
            const auto factor = Lexer(element["conversionFactor"], {}).acceptNumber();
            builder_.declareUnit(element["category"], factor.value_or(1), element.location);
        } else {
            return false;
        }
        return true;
    }

    Container readNode(const XmlElement& element)
    {
        const std::string_view used = element["USE"];
        const std::string_view typeName =
            element.name == "ProtoInstance" ? element["name"] : element.name;
        Node* node = used.empty() ? builder_.createNode(typeName, element["DEF"], element.location)
                                  : builder_.useNode(used, element.location);
        if (node == nullptr) {
            return {};
        }

        addToParent(*node, element);
        if (!used.empty()) {
            return ignored();
        }

        for (const auto& [name, text] : element.attributes) {
            const bool isForXml = isOneOf(name, {"DEF", "USE", "containerField", "class", "id"}) ||
                                  (name == "style" && !node->type().find(name));
            if (isForXml) {
                continue;
            }
            if (const auto field = builder_.findSettableField(*node, name, element.location)) {
                setField(*node, *field, text, element.location);
            }
        }
        return {node};
    }

    Container readFieldDeclaration(const XmlElement& element)
    {
        Node* node = open_.back().node;
        if (node == nullptr) {
            return {};
        }
        const auto type = FieldType::fromName(element["type"]);
        const auto access = accessFromName(element["accessType"]);
        if (!type || !access) {
            builder_.warn(element.location, "field " + inQuotes(element["name"]) +
                                                " is skipped: it needs a type and an accessType");
            return {};
        }

        const auto field =
            builder_.declareField(*node, element["name"], *type, *access, element.location);
        if (field) {
            setField(*node, *field, element["value"], element.location);
        }
        return field && type->holdsNodes() ? Container{node, field} : Container{};
    }

    void setField(Node& node, FieldIndex field, std::string_view text, SourceLocation where)
    {
        const FieldType type = node.type().field(field).type;
        const bool saysNothing =
            text.empty() && !type.isMultiple && type.element != Element::String;
        if (saysNothing || (type.holdsNodes() && (text.empty() || text == "NULL"))) {
            return;
        }
        try {
            node.initialize(field, readAttributeValue(text, type, where));
        } catch (const Error& fault) {
            builder_.warnOfBadValue(node, field, fault);
        }
    }

    void addToParent(Node& child, const XmlElement& element)
    {
        const Container& parent = open_.back();
        if (parent.node == nullptr) {
            return;
        }
        const auto field = parent.field
                               ? parent.field
                               : chooseField(*parent.node, child, element["containerField"]);
        if (field) {
            parent.node->initializeChild(*field, child);
        } else {
            builder_.warn(element.location, child.label() +
                                                " is skipped: " + parent.node->type().name() +
                                                " has no field for it");
        }
    }

    /// The field that the file names, or else the child's usual one, or else the one that the
    /// author must have meant: the defaults differ between versions of the standard.
    static std::optional<FieldIndex> chooseField(const Node& parent, const Node& child,
                                                 std::string_view named)
    {
        const std::string_view usual = child.type().containerField();
        const bool isMetadata = usual == "value";
        const bool isPlayable = child.type().find("duration_changed").has_value();

        for (const std::string_view name :
             {named, usual, isPlayable ? std::string_view("source") : "",
              std::string_view(isMetadata ? "metadata" : "children"), std::string_view("value")}) {
            const auto field = parent.type().find(name);
            if (field && parent.type().field(*field).type.holdsNodes()) {
                return field;
            }
        }
        return std::nullopt;
    }

    SceneBuilder& builder_;
    std::vector<Container> open_;
};

} // namespace

void parseXml(std::string_view text, std::string_view fileName, SceneBuilder& builder)
{
    XmlParser parser(builder);
    readXml(text, fileName, parser);
    builder.finish();
}

} // namespace scenesound
