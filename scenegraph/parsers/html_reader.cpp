#include "scenegraph/parsers/html_reader.h"

#include "scenegraph/parsers/xml_reader.h"
#include "scenegraph/text.h"

namespace scenesound::core {
namespace {

using Spellings = NameMap<std::string_view>;

Spellings byLowerCase(std::initializer_list<std::string_view> names)
{
    Spellings spellings;
    for (const std::string_view name : names) {
        spellings.emplace(lowerCase(name), name);
    }
    return spellings;
}

/// Picks the X3D element out of a page, and gives its names their capitals back.
class EmbeddedScene : public ElementHandler {
public:
    EmbeddedScene(const NameMap<NodeType>& types, const Limits& limits, ElementHandler& handler)
        : types_(types), limits_(limits), handler_(handler)
    {
        for (const auto& [name, type] : types) {
            elementNames_.emplace(lowerCase(name), name);
        }
    }

    [[nodiscard]] bool wasFound() const { return wasFound_; }

    void startElement(const StartTag& tag) override
    {
        // Pages leave many a tag open, so they get more room than scenes do.
        constexpr std::size_t levelsPerNode = 2;
        checkNesting(limits_, ++depthInPage_ / levelsPerNode, tag.location);

        if (depth_ == 0 && wasFound_ && tag.name == "x3d") {
            handler_.warn(tag.location, "only a page's first <x3d> element is played");
        }
        if (depth_ == 0 && (wasFound_ || tag.name != "x3d")) {
            return;
        }
        wasFound_ = true;
        ++depth_;

        // Here these are HTML's: x3dom has no Script node, and takes its settings from <param>.
        if (ignoredDepth_ == 0 && isOneOf(tag.name, {"script", "param", "style", "p", "div"})) {
            ignoredDepth_ = depth_;
        }
        if (ignoredDepth_ == 0) {
            handler_.startElement(respelt(tag));
        }
    }

    void endElement() override
    {
        depthInPage_ -= depthInPage_ > 0 ? 1 : 0;
        if (depth_ == 0) {
            return;
        }
        if (ignoredDepth_ == 0) {
            handler_.endElement();
        } else if (ignoredDepth_ == depth_) {
            ignoredDepth_ = 0;
        }
        --depth_;
    }

    void closeAll()
    {
        while (depth_ > 0) {
            endElement();
        }
    }

    void characterData(std::string_view /*text*/) override {}

private:
    [[nodiscard]] StartTag respelt(const StartTag& tag) const
    {
        const auto known = elementNames_.find(tag.name);
        StartTag result{known != elementNames_.end() ? known->second : tag.name, {}, tag.location};
        const auto type = types_.find(result.name);

        for (const auto& [name, value] : tag.attributes) {
            if (const auto general = attributeNames_.find(name); general != attributeNames_.end()) {
                result.attributes.push_back({general->second, value});
            } else if (type == types_.end()) {
                result.attributes.push_back({name, value});
            } else if (const auto field = fieldName(type->second, name)) {
                result.attributes.push_back({*field, value});
            }
            // The rest are HTML's or x3dom's own, such as onclick and render.
        }

        if (tag.find("def") == nullptr && tag.find("id") != nullptr) {
            result.attributes.push_back({"DEF", tag["id"]});
        }
        return result;
    }

    static std::optional<std::string_view> fieldName(const NodeType& type, std::string_view name)
    {
        for (const FieldDeclaration& field : type.fields()) {
            if (lowerCase(field.name) == name) {
                return field.name;
            }
        }
        return std::nullopt;
    }

    const NameMap<NodeType>& types_;
    const Limits& limits_;
    ElementHandler& handler_;
    Spellings elementNames_ =
        byLowerCase({"X3D", "Scene", "ROUTE", "IMPORT", "EXPORT", "ProtoDeclare", "ProtoInterface",
                     "ProtoBody", "ProtoInstance", "ExternProtoDeclare", "IS", "fieldValue"});
    Spellings attributeNames_ =
        byLowerCase({"DEF", "USE", "containerField", "fromNode", "fromField", "toNode", "toField",
                     "accessType", "nodeField", "protoField", "inlineDEF", "importedDEF",
                     "localDEF", "AS", "conversionFactor"});
    std::size_t depthInPage_ = 0;
    std::size_t depth_ = 0;
    std::size_t ignoredDepth_ = 0;
    bool wasFound_ = false;
};

} // namespace

bool isHtml(std::string_view text)
{
    // The first element tells, after the declaration, the document type and any comments.
    while (text.starts_with("<?") || text.starts_with("<!")) {
        if (lowerCase(text.substr(0, 14)) == "<!doctype html") {
            return true;
        }
        const std::size_t end = text.starts_with("<!--") ? text.find("-->") : 1;
        text.remove_prefix(std::min(text.find('<', end), text.size()));
    }

    const std::string_view name = text.substr(0, text.find_first_of("> \t\r\n/"));
    const bool holdsScene = !name.starts_with("<X3D") && name.find(':') == std::string_view::npos &&
                            (text.find("<x3d") != std::string_view::npos ||
                             text.find("<X3D") != std::string_view::npos);
    return holdsScene || startsAsWebPage(name);
}

void readHtml(std::string_view text, std::string_view fileName, const NameMap<NodeType>& types,
              const Limits& limits, ElementHandler& handler)
{
    EmbeddedScene scene(types, limits, handler);
    readTagSoup(text, fileName, scene);
    if (!scene.wasFound()) {
        throw Error({fileName}, "this is a web page with no <x3d> element in it");
    }

    // A page that is cut short leaves elements open.
    scene.closeAll();
}

} // namespace scenesound::core
