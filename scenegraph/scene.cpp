#include "scenegraph/scene.h"

#include <unordered_set>

namespace scenesound {
namespace {

const NodeType& rootType()
{
    static const NodeType type = [] {
        NodeType root("Scene", "");
        root.addField({"children", {Element::Node, true}, Access::InputOutput, Nodes{}});
        return root;
    }();
    return type;
}

} // namespace

Scene::Scene(Diagnostics& diagnostics, Limits limits)
    : diagnostics_(diagnostics), limits_(limits), root_(*this, rootType())
{
}

Node& Scene::add(std::unique_ptr<Node> node, SourceLocation location)
{
    if (nodes_.size() >= limits_.nodes) {
        throw Error(location, "the scene has more than the limit of " +
                                  std::to_string(limits_.nodes) + " nodes (--max-nodes)");
    }
    node->location_ = location;
    events_.adopt(*node);
    return *nodes_.emplace_back(std::move(node));
}

void Scene::checkNesting(std::size_t depth, SourceLocation where) const
{
    if (depth > limits_.nesting) {
        throw Error(where, "nodes are nested deeper than the limit of " +
                               std::to_string(limits_.nesting) + " levels (--max-nesting)");
    }
}

bool Scene::shows(const Node& node) const
{
    std::vector<const Node*> frontier{&node};
    std::unordered_set<const Node*> seen{&node};
    while (!frontier.empty()) {
        const Node* next = frontier.back();
        frontier.pop_back();
        for (const Node* parent : next->parents()) {
            if (parent == &root_) {
                return true;
            }
            if (seen.insert(parent).second) {
                frontier.push_back(parent);
            }
        }
    }
    return false;
}

void Scene::setName(Node& node, std::string_view name)
{
    node.name_ = nodesByName_.insert_or_assign(std::string(name), &node).first->first;
}

Node* Scene::findNode(std::string_view name) const
{
    const auto found = nodesByName_.find(name);
    return found != nodesByName_.end() ? found->second : nullptr;
}

std::string_view Scene::keepFileName(std::string name)
{
    return *fileNames_.insert(std::move(name)).first;
}

void Scene::addStructureListener(StructureListener& listener)
{
    structureListeners_.push_back(&listener);
}

void Scene::removeStructureListener(StructureListener& listener)
{
    std::erase(structureListeners_, &listener);
}

void Scene::announceStructureChange(Node& parent, FieldIndex field)
{
    for (StructureListener* listener : structureListeners_) {
        listener->structureChanged(parent, field);
    }
}

} // namespace scenesound
