#pragma once

#include "nodes/geometry.h"
#include "scenegraph/node.h"

namespace scenesound::core {

/// The viewer as a grouping node sees it, in the coordinates of that node's parent.
struct LocalViewer {
    Vector3 position{0, 0, 10};
    Vector3 up{0, 1, 0};

    /// Both lead to the world's coordinates: from the parent's, and from the viewer's.
    static LocalViewer within(const Affine& placement, const Affine& viewer);
};

/// Which of a group's children are traversed.
struct Choice {
    std::size_t first = 0;
    std::size_t end = 0;

    static Choice all() { return {0, std::numeric_limits<std::size_t>::max()}; }
    static Choice only(std::size_t index) { return {index, index + 1}; }

    [[nodiscard]] bool includes(std::size_t index) const { return index >= first && index < end; }
    bool operator==(const Choice&) const = default;
};

/// Group, and the base of all nodes that hold children (X3D 10.2.1).
///
/// A group that is USEd stands in several places, so what depends on the viewer is a question that
/// a renderer asks for each place, and no state of the node.
class Group : public Node {
public:
    Group(Scene& scene, const NodeType& type);

    [[nodiscard]] std::span<Node* const> children() const { return nodesIn(value(children_)); }

    /// From the children's coordinates to the parent's.
    [[nodiscard]] virtual Affine transform(const LocalViewer& viewer) const;
    [[nodiscard]] virtual Choice choice(const LocalViewer& viewer) const;
    [[nodiscard]] virtual bool dependsOnViewer() const { return false; }

protected:
    void receive(FieldIndex field, FieldValue value) override;

private:
    void addChildren(const Nodes& added);
    void removeChildren(const Nodes& removed);

    FieldIndex children_;
};

/// The children of a Group or of a scene's root, or the node that a prototype's instance stands
/// for. Any other node has none.
std::span<Node* const> childrenOf(const Node& node);

} // namespace scenesound::core
