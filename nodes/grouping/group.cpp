#include "nodes/grouping/group.h"

#include "scenegraph/scene.h"

#include <algorithm>
#include <unordered_set>

namespace scenesound {
namespace {

/// HAnimHumanoid, LayerSet, GeoLOD and CADFace have names of their own for their children.
FieldIndex childrenFieldOf(const NodeType& type)
{
    for (const std::string_view name : {"skeleton", "layers", "rootNode", "shape"}) {
        if (const auto field = type.find(name)) {
            return *field;
        }
    }
    return type.find("children").value();
}

} // namespace

Group::Group(Scene& scene, const NodeType& type)
    : Node(scene, type), children_(childrenFieldOf(type))
{
}

Affine Group::transform(const LocalViewer& /*viewer*/) const
{
    return Affine::Identity();
}

Choice Group::choice(const LocalViewer& /*viewer*/) const
{
    return Choice::all();
}

void Group::receive(FieldIndex field, FieldValue value)
{
    const std::string_view name = type().field(field).name;
    if (name == "addChildren") {
        addChildren(std::get<Nodes>(value));
    } else if (name == "removeChildren") {
        removeChildren(std::get<Nodes>(value));
    } else {
        Node::receive(field, std::move(value));
    }
}

void Group::addChildren(const Nodes& added)
{
    Nodes nodes = std::get<Nodes>(value(children_));
    std::unordered_set<const Node*> present(nodes.begin(), nodes.end());
    for (Node* node : added) {
        if (present.insert(node).second) {
            nodes.push_back(node);
        }
    }
    emitValue(children_, std::move(nodes));
}

void Group::removeChildren(const Nodes& removed)
{
    Nodes nodes = std::get<Nodes>(value(children_));
    const std::unordered_set<const Node*> unwanted(removed.begin(), removed.end());
    std::erase_if(nodes, [&](const Node* node) { return unwanted.contains(node); });
    emitValue(children_, std::move(nodes));
}

std::span<Node* const> childrenOf(const Node& node)
{
    if (const auto* group = dynamic_cast<const Group*>(&node)) {
        return group->children();
    }
    if (&node == &node.scene().root()) {
        return node.get(Scene::rootField());
    }
    return {};
}

Affine placementOf(const Node& node)
{
    const auto isGroup = [](const Node* parent) {
        return dynamic_cast<const Group*>(parent) != nullptr;
    };

    Affine placement = Affine::Identity();
    const Node* child = &node;
    for (std::size_t depth = 0; depth < node.scene().limits().nesting; ++depth) {
        const auto parent = std::ranges::find_if(child->parents(), isGroup);
        if (parent == child->parents().end()) {
            break;
        }
        child = *parent;
        placement = static_cast<const Group*>(child)->transform({}) * placement;
    }
    return placement;
}

} // namespace scenesound
