#include "scenegraph/document.h"

#include <algorithm>

namespace scenesound::core {

const NodeType* Blueprint::firstNodeType() const
{
    const auto first = std::ranges::find(top.holdings, rootField, &NodePattern::Holding::field);
    return first != top.holdings.end() && first->node != nullptr ? first->node->type : nullptr;
}

Prototype::Prototype(std::string_view name) : type(std::string(name), "children")
{
    type.setPrototype(*this);
    type.addField({"", {Element::Node, true}, Access::OutputOnly, Nodes{}}); // The body's nodes.
    type.addField(metadataField());
    body.top.type = &type;
}

} // namespace scenesound::core
