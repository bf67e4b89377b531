#include "nodes/grouping/shown_nodes.h"

#include "nodes/grouping/group.h"

namespace scenesound::core {

namespace {

class ShownWalk {
public:
    explicit ShownWalk(Affine viewer) : viewer_(std::move(viewer)) {}

    /// Returns whether the node is listed.
    bool visit(Node& node, const Affine& placement)
    {
        const Limits& limits = node.scene().limits();
        checkNesting(limits, path_.size(), node.location());
        checkNodes(limits, ++visits_, node.location());

        if (std::ranges::find(path_, &node) != path_.end()) {
            return false;
        }
        shown.push_back({&node, placement});

        if (const bool* isVisible = node.find<bool>("visible");
            isVisible != nullptr && !*isVisible) {
            return true;
        }

        Affine inner = placement;
        Choice choice = Choice::all();
        if (const auto* group = dynamic_cast<const Group*>(&node)) {
            const LocalViewer local =
                group->dependsOnViewer() ? LocalViewer::within(placement, viewer_) : LocalViewer();
            inner = placement * group->transform(local);
            choice = group->choice(local);
        }

        path_.push_back(&node);
        visitChildren(childrenOf(node), choice, inner);
        path_.pop_back();
        return true;
    }

    std::vector<ShownNode> shown;

private:
    void visitChildren(std::span<Node* const> children, Choice choice, const Affine& placement)
    {
        const std::size_t scopeBegin = shown.size();
        std::vector<std::size_t> entries;
        for (std::size_t index = choice.first; index < std::min(choice.end, children.size());
             ++index) {
            if (const std::size_t entry = shown.size();
                visit(children[index]->actual(), placement)) {
                entries.push_back(entry);
            }
        }
        for (const std::size_t entry : entries) {
            shown[entry].scopeBegin = scopeBegin;
            shown[entry].scopeEnd = shown.size();
        }
    }

    Affine viewer_;
    std::vector<const Node*> path_;
    std::size_t visits_ = 0;
};

} // namespace

std::vector<ShownNode> listShownNodes(Scene& scene, const Affine& viewer)
{
    return listShownNodes(scene.root(), Affine::Identity(), viewer);
}

std::vector<ShownNode> listShownNodes(Node& top, const Affine& placement, const Affine& viewer)
{
    ShownWalk walk(viewer);
    walk.visit(top, placement);
    walk.shown.front().scopeEnd = walk.shown.size();
    return std::move(walk.shown);
}

} // namespace scenesound::core
