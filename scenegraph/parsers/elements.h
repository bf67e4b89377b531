#pragma once

#include "scenegraph/diagnostics.h"

#include <algorithm>

// XML, HTML and JSON all spell the same tree of elements. Their readers turn them into this form.

namespace scenesound::core {

/// An element's start tag. Its views hold only during the call that passes it.
struct StartTag {
    struct Attribute {
        std::string_view name;
        std::string_view value;
    };

    std::string_view name;
    std::vector<Attribute> attributes; ///< Without those of other namespaces.
    SourceLocation location;

    /// An attribute's value, if it is there.
    [[nodiscard]] const std::string_view* find(std::string_view attributeName) const
    {
        const auto found = std::ranges::find(attributes, attributeName, &Attribute::name);
        return found != attributes.end() ? &found->value : nullptr;
    }

    /// An attribute's value, or nothing.
    [[nodiscard]] std::string_view operator[](std::string_view attributeName) const
    {
        const std::string_view* value = find(attributeName);
        return value != nullptr ? *value : std::string_view();
    }
};

/// Takes a document piece by piece. Its functions may throw.
class ElementHandler {
public:
    virtual ~ElementHandler() = default;

    virtual void startElement(const StartTag& tag) = 0;
    virtual void endElement() = 0;

    /// The text within an element, which may come in pieces.
    virtual void characterData(std::string_view text) = 0;

    /// Something in the text is passed over.
    virtual void warn(SourceLocation /*where*/, const std::string& /*text*/) {}
};

} // namespace scenesound::core
