#include "nodes/shape/bounds.h"

#include "nodes/grouping/group.h"
#include "nodes/shape/geometry_bounds.h"
#include "scenegraph/scene.h"

#include <unordered_map>

namespace scenesound::core {
namespace {

std::optional<Box3> authoredBounds(const Node& node)
{
    const auto* size = node.find<Tuple>("bboxSize");
    const auto* center = node.find<Tuple>("bboxCenter");
    if (size == nullptr || center == nullptr || toVector(*size).minCoeff() < 0) {
        return std::nullopt;
    }
    return Box3(toVector(*center) - toVector(*size) / 2, toVector(*center) + toVector(*size) / 2);
}

class BoundsWalk {
public:
    /// A node that is USEd is measured once. One that holds itself adds nothing to itself.
    Box3 measure(Node& node, std::size_t depth)
    {
        if (const auto [known, isNew] = boxes_.try_emplace(&node); !isNew) {
            return known->second;
        }
        checkNesting(node.scene().limits(), depth, node.location());
        if (!node.type().find("bboxSize")) {
            return {};
        }
        visited_.push_back(&node);

        const std::optional<Box3> authored = authoredBounds(node);
        Box3 box = authored ? *authored : measureContent(node, depth);
        boxes_[&node] = box;
        return box;
    }

    Nodes takeVisited() { return std::move(visited_); }

private:
    Box3 measureContent(const Node& node, std::size_t depth)
    {
        if (const auto* group = dynamic_cast<const Group*>(&node)) {
            return measureChildren(*group, depth);
        }

        const auto* geometry = node.find<Node*>("geometry");
        if (geometry == nullptr || *geometry == nullptr) {
            return {};
        }
        Node& shape = (*geometry)->actual();
        visited_.push_back(&shape);
        if (const auto* points = shape.find<Node*>("coord");
            points != nullptr && *points != nullptr) {
            visited_.push_back(&(*points)->actual());
        }
        return geometryBounds(shape);
    }

    /// The box must not change as the viewer moves, so an LOD counts with all its levels and a
    /// Billboard as if it faced +Z.
    Box3 measureChildren(const Group& group, std::size_t depth)
    {
        const Choice choice = group.dependsOnViewer() ? Choice::all() : group.choice({});
        const auto children = group.children();

        Box3 box;
        for (std::size_t index = choice.first; index < std::min(choice.end, children.size());
             ++index) {
            Node& child = children[index]->actual();
            const Box3 inner = measure(child, depth + 1);
            if (inner.isEmpty()) {
                continue;
            }
            const auto* subgroup = dynamic_cast<const Group*>(&child);
            box.extend(subgroup != nullptr ? inner.transformed(subgroup->transform({})) : inner);
        }
        return box;
    }

    std::unordered_map<const Node*, Box3> boxes_;
    Nodes visited_;
};

} // namespace

Bounds boundsOf(Node& node)
{
    BoundsWalk walk;
    const Box3 box = walk.measure(node, 1);
    return {box, walk.takeVisited()};
}

} // namespace scenesound::core
