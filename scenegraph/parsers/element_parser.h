#pragma once

#include "scenegraph/parsers/document_builder.h"
#include "scenegraph/parsers/elements.h"

namespace scenesound::core {

/// Reads the elements of X3D's XML encoding (ISO/IEC 19776-1), from whichever reader.
class ElementParser : public ElementHandler {
public:
    /// With a `snippetPlace` the nodes need no X3D element round them, and count as standing there.
    ElementParser(DocumentBuilder& builder, std::optional<SourceLocation> snippetPlace);

    void startElement(const StartTag& tag) override;
    void endElement() override;
    void characterData(std::string_view text) override;
    void warn(SourceLocation where, const std::string& text) override;

private:
    enum class Role : std::uint8_t {
        Ignored,  ///< What it holds is not even read.
        Envelope, ///< What it holds goes where `field` says, or is read for its names alone.
        Node,
        Connections,
        Prototype,
        ExternalPrototype,
    };

    /// An element that has not ended yet.
    struct Open {
        Role role = Role::Envelope;
        NodePattern* node = nullptr;
        std::optional<FieldIndex> field = std::nullopt;
        std::string text = {}; ///< A script's code, or an EXTERNPROTO's urls.
        std::unique_ptr<DocumentLibrary::Nesting> nesting = nullptr;
    };

    Open read(const StartTag& tag);
    bool acceptStatement(const StartTag& tag);
    std::optional<Open> acceptPrototypePart(const StartTag& tag);
    Open readNode(const StartTag& tag);
    Open readFieldDeclaration(const StartTag& tag);
    Open readFieldValue(NodePattern& node, std::optional<FieldIndex> field, const StartTag& tag);
    void setField(NodePattern& node, FieldIndex field, std::string_view text);
    void addToParent(const NodePattern* child, const StartTag& tag);
    [[nodiscard]] Open topLevel() const;

    DocumentBuilder& builder_;
    std::optional<SourceLocation> snippetPlace_;
    SourceLocation where_;
    std::vector<Open> open_;
};

} // namespace scenesound::core
