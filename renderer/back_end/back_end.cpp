#include "renderer/back_end/back_end.h"

#include <utility>

namespace scenesound::core {

void BackEnd::initialize(const SoundTree& tree)
{
    tree_ = &tree;
    const double origin = tree.time() - settings_.format.startOf(plannedBlocks_);
    const double now = tree.time() - origin;
    steps_ = {now, now, now, false, steps_.isTakeover, origin, origin, settings_.format.rate};
}

void BackEnd::processUpdate()
{
    double now = tree_->time() - steps_.origin;
    steps_.formerOrigin = steps_.origin;
    if (const auto duration = std::exchange(nextStepDuration_, std::nullopt)) {
        now = steps_.now + *duration;
        steps_.origin = tree_->time() - now;
    }

    steps_.hasAdvanced = now > steps_.now;
    if (steps_.hasAdvanced) {
        steps_.beforePrevious = steps_.previous;
        steps_.previous = steps_.now;
        steps_.now = now;
    }
    recordStep();
    steps_.isTakeover = false;

    for (; settings_.format.startOf(plannedBlocks_ + 1) <= horizon(); ++plannedBlocks_) {
        planBlock(plannedBlocks_);
    }
}

double BackEnd::horizon() const
{
    return std::min(steps_.previous, steps_.now - fadeDuration) + TimeDependentNode::timeTolerance;
}

void BackEnd::deinitialize()
{
    planLastBlock(plannedBlocks_++);
    tree_ = nullptr;
}

} // namespace scenesound::core
