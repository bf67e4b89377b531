#include "nodes/grouping/group.h"

#include "scenegraph/proto_instance.h"
#include "scenegraph/scene.h"

#include <algorithm>
#include <unordered_set>

namespace scenesound::core {
namespace {

/// HAnimHumanoid, LayerSet, GeoLOD, CADFace and Inline have names of their own for their children.
FieldIndex childrenFieldOf(const NodeType& type)
{
    for (const std::string_view name : {"skeleton", "layers", "rootNode", "shape", "content"}) {
        if (const auto field = type.find(name)) {
            return *field;
        }
    }
    return type.find("children").value();
}

} // namespace

LocalViewer LocalViewer::within(const Affine& placement, const Affine& viewer)
{
    const Affine toLocal = placement.inverse();
    return {toLocal * viewer.translation(), toLocal.linear() * viewer.linear().col(1)};
}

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
    if (node.type().prototype() != nullptr) {
        return static_cast<const ProtoInstance&>(node).shownNodes();
    }
    if (&node == &node.scene().root()) {
        return node.get(Scene::rootField());
    }
    return {};
}

} // namespace scenesound::core
