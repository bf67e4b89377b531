#include "renderer/back_end/back_end.h"

#include <utility>

namespace scenesound::core {

void BackEnd::initialize(const SoundTree& tree)
{
    tree_ = &tree;
    const double origin = tree.time() - settings_.format.startOf(plannedBlocks_);
    const double now = tree.time() - origin;
    steps_ = {now, now, now, false, steps_.isTakeover, origin, origin, settings_.format.rate};
    steps_.startTime = settings_.startTime;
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
    graph_.record(*tree_, steps_, graphHorizon());
    recordStep();
    steps_.isTakeover = false;

    for (; settings_.format.startOf(plannedBlocks_ + 1) <= horizon(); ++plannedBlocks_) {
        planBlock(plannedBlocks_);
    }
}

double BackEnd::horizon() const
{
    return graphHorizon() - graph_.lead();
}

double BackEnd::graphHorizon() const
{
    return std::min(steps_.previous, steps_.now - fadeDuration) + TimeDependentNode::timeTolerance;
}

ChannelLayout BackEnd::outputChannels() const
{
    return channelsOf(settings_.layout).purposes;
}

double BackEnd::reductionOf(const GraphNode& compressor) const
{
    return graph_.reductionOf(compressor);
}

std::int64_t BackEnd::mixedFrames()
{
    return mixer().renderedBlocks() * static_cast<std::int64_t>(settings_.format.frames) -
           static_cast<std::int64_t>(mixer().latency());
}

void BackEnd::deliverStreams(std::optional<std::int64_t> end)
{
    if (const auto& streams = tree_->settings().outputStreams; !streams.empty()) {
        graph_.deliver(streams, std::min(mixedFrames(), end.value_or(mixedFrames())));
    }
}

void BackEnd::deinitialize()
{
    planLastBlock(plannedBlocks_++);
    tree_ = nullptr;
}

} // namespace scenesound::core
