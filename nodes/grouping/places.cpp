#include "nodes/grouping/places.h"

#include "nodes/grouping/group.h"

#include <algorithm>

namespace scenesound::core {
namespace {

/// Whether `parent`, which holds `node` in some field, holds it as a child.
bool isChildOf(const Node& parent, const Node& node)
{
    const auto children = childrenOf(parent);
    if (children.size() <= 1) {
        return !children.empty() && children.front() == &node;
    }

    // A group's other fields are short, and its children may be very many.
    const auto holds = [&](std::string_view field) {
        const auto* held = parent.find<Node*>(field);
        return held != nullptr && *held == &node;
    };
    return !holds("proxy") && !holds("metadata");
}

bool chooses(const Group& group, const Node& child, const LocalViewer& viewer)
{
    const Choice choice = group.choice(viewer);
    const auto children = group.children();
    return choice == Choice::all() || (choice.first < std::min(choice.end, children.size()) &&
                                       children[choice.first] == &child);
}

} // namespace

Affine poseOf(const Viewer& viewer)
{
    return Eigen::Translation3d(toVector(viewer.position)) * toRotation(viewer.orientation);
}

Affine placementOf(const Node& node)
{
    Affine placement = Affine::Identity();
    const Node* child = &node;
    for (std::size_t depth = 0; depth < node.scene().limits().nesting; ++depth) {
        const auto parent = std::ranges::find_if(
            child->parents(), [child](const Node* holder) { return isChildOf(*holder, *child); });
        if (parent == child->parents().end()) {
            break;
        }
        child = *parent;
        if (const auto* group = dynamic_cast<const Group*>(child)) {
            placement = group->transform({}) * placement;
        }
    }
    return placement;
}

bool Places::refresh(const Viewer& viewer)
{
    if (const std::uint64_t version = node_.scene().structureVersion();
        structureVersion_ != version) {
        structureVersion_ = version;
        paths_.clear();
        watchers_.clear();
        isStale_ = true;

        // USEs within USEs can make more paths than there is time for. The first ones serve then.
        std::size_t stepsLeft = 10'000;
        Path path{&node_};
        findPaths(path, stepsLeft);
    }
    if (!isStale_ && viewer == viewer_) {
        return false;
    }

    isStale_ = false;
    viewer_ = viewer;
    placements_.clear();
    const Affine pose = poseOf(viewer);
    for (const Path& path : paths_) {
        place(path, pose);
    }
    return true;
}

void Places::findPaths(Path& path, std::size_t& stepsLeft)
{
    const Node& node = *path.back();
    for (Node* parent : node.parents()) {
        if (stepsLeft == 0 || path.size() > node.scene().limits().nesting) {
            return;
        }
        --stepsLeft;

        if (parent == &node.scene().root()) {
            paths_.push_back(path);
        } else if (isChildOf(*parent, node) && std::ranges::find(path, parent) == path.end()) {
            watchers_.try_emplace(parent, *parent, isStale_);
            path.push_back(parent);
            findPaths(path, stepsLeft);
            path.pop_back();
        }
    }
}

void Places::place(const Path& path, const Affine& viewer)
{
    Affine placement = Affine::Identity();
    for (std::size_t level = path.size() - 1; level > 0; --level) {
        const auto* group = dynamic_cast<const Group*>(path[level]);
        if (group == nullptr) {
            continue;
        }
        const LocalViewer local =
            group->dependsOnViewer() ? LocalViewer::within(placement, viewer) : LocalViewer();
        if (!chooses(*group, *path[level - 1], local)) {
            return;
        }
        placement = placement * group->transform(local);
    }
    placements_.push_back(placement);
}

} // namespace scenesound::core
