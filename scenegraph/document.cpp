#include "scenegraph/document.h"

namespace scenesound {

Prototype::Prototype(std::string_view name) : type(std::string(name), "children")
{
    type.setPrototype(*this);
    type.addField({"", {Element::Node, true}, Access::OutputOnly, Nodes{}}); // The body's nodes.
    type.addField(metadataField());
    body.top.type = &type;
}

} // namespace scenesound
