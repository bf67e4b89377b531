#include "renderer/sound_tree/representative.h"

#include "renderer/sound_tree/sound_source.h"

#include <map>
#include <utility>

namespace scenesound::core {

Representative::Representative(Node& node, Representative* parent,
                               ChangeList<Representative>& changes)
    : node_(node), group_(dynamic_cast<const Group*>(&node)), parent_(parent), changes_(changes),
      depth_(parent != nullptr ? parent->depth_ + 1 : 0),
      dependsOnViewer_(group_ != nullptr && group_->dependsOnViewer())
{
    listenTo(node);
}

bool Representative::isShownFrom(const std::optional<Vector3>& viewer) const
{
    if (parent_ == nullptr) {
        return true;
    }

    Choice choice = parent_->choice_;
    if (parent_->dependsOnViewer_ && viewer) {
        const Affine pose(Eigen::Translation3d{*viewer});
        choice = parent_->group_->choice(LocalViewer::within(parent_->world_, pose));
    } else if (parent_->dependsOnViewer_) {
        choice = Choice::all();
    }
    return choice.includes(index_) && parent_->isShownFrom(viewer);
}

void Representative::matchGraph(const RelevantGraph& graph, std::vector<Representative*>& all)
{
    all.push_back(this);
    speakerFor.clear();
    isStale_ = true;

    std::multimap<const Node*, std::unique_ptr<Representative>> former;
    for (auto& child : std::exchange(children_, {})) {
        const Node* key = &child->node_;
        former.emplace(key, std::move(child));
    }

    for (const auto& [node, index] : graph.childrenOf(node_)) {
        if (const auto kept = former.lower_bound(node);
            kept != former.end() && kept->first == node) {
            children_.push_back(std::move(former.extract(kept).mapped()));
        } else {
            children_.push_back(std::make_unique<Representative>(*node, this, changes_));
        }
        children_.back()->index_ = index;
        children_.back()->matchGraph(graph, all);
    }
}

void Representative::evaluate(const Affine& viewer, ChangeList<SoundSource>& concerned)
{
    Affine world = Affine::Identity();
    const Node* switchedOutBy = nullptr;
    if (parent_ != nullptr) {
        world = parent_->world_;
        switchedOutBy = parent_->switchedOutBy_;
        if (switchedOutBy == nullptr && !parent_->choice_.includes(index_)) {
            switchedOutBy = &parent_->node_;
        }
    }

    Choice choice = choice_;
    if (group_ != nullptr) {
        const LocalViewer local =
            dependsOnViewer_ ? LocalViewer::within(world, viewer) : LocalViewer();
        choice = group_->choice(local);
        world = world * group_->transform(local);
    }

    const bool hasChanged = std::exchange(isStale_, false) || choice != choice_ ||
                            switchedOutBy != switchedOutBy_ || world.matrix() != world_.matrix();
    if (!hasChanged) {
        return;
    }
    world_ = world;
    choice_ = choice;
    switchedOutBy_ = switchedOutBy;

    if (source != nullptr) {
        concerned.add(*source);
    }
    for (SoundSource* user : speakerFor) {
        concerned.add(*user);
    }
    for (const auto& child : children_) {
        child->evaluate(viewer, concerned);
    }
}

void Representative::prefetchParts(Hops hops) const noexcept
{
    if (hops == Hops::One) {
        prefetch(&node_);
        prefetch(children_.data());
    } else {
        node_.prefetchParts(hops == Hops::Two ? Hops::One : Hops::Two);
    }

    if (hops == Hops::Two && !children_.empty()) {
        prefetch(children_.front().get());
    } else if (hops == Hops::Three && !children_.empty() && children_.front()->source != nullptr) {
        prefetch(&children_.front()->source->isListed);
    }
}

void Representative::fieldChanged(Node& /*node*/, FieldIndex /*field*/)
{
    isStale_ = true;
    if (source != nullptr) {
        source->fieldsChanged();
    }
    changes_.add(*this);
}

} // namespace scenesound::core
