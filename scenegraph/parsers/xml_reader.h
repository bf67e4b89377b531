#pragma once

#include "scenegraph/diagnostics.h"

namespace scenesound {

/// An element's start tag. Its views hold only during the call that passes it.
struct XmlElement {
    struct Attribute {
        std::string_view name;
        std::string_view value;
    };

    std::string_view name;
    std::vector<Attribute> attributes; ///< Without those of other namespaces.
    SourceLocation location;

    /// An attribute's value, or nothing.
    [[nodiscard]] std::string_view operator[](std::string_view attributeName) const;
};

/// Takes a document piece by piece. Its functions may throw.
class XmlHandler {
public:
    virtual ~XmlHandler() = default;

    virtual void startElement(const XmlElement& element) = 0;
    virtual void endElement() = 0;
    virtual void characterData(std::string_view text) = 0; ///< From a CDATA section.
};

/// Reads UTF-8 text with libxml2, whatever encoding it declares. No DTD is fetched and no entity
/// is defined. Throws an Error if the document is not well formed.
void readXml(std::string_view text, std::string_view fileName, XmlHandler& handler);

} // namespace scenesound
