#include "renderer/native/mixer.h"

#include "renderer/dsp/denormals.h"

#include <algorithm>

namespace scenesound {

Mixer::Mixer(const NativeSettings& settings, SpscQueue<BlockPlan>& plans)
    : plans_(plans), panner_(Panner::create(settings.layout)), channels_(panner_->channels()),
      workspace_(settings.format, *panner_)
{
    kernels(); // Chooses them now, so that the audio thread need not.
    if (settings.hasLimiter) {
        limiter_.emplace(settings.format.rate, channels_.size());
    }
}

void Mixer::render(std::span<float> interleaved) noexcept
{
    const ScopedFlushToZero flushToZero;
    const std::int64_t block = renderedBlocks_;

    for (BlockPlan* plan = plans_.front(); plan != nullptr && plan->block <= block;
         plan = plans_.front()) {
        follow(*plan);
        plans_.pop();
    }
    if (lastPlanned_ != block) {
        ++unplannedBlocks_;
    }

    for (auto next = voices_.begin(); next != voices_.end();) {
        const auto voice = next++;
        if (next != voices_.end()) {
            next->prefetch();
        }
        voice->render(block, lastPlanned_, workspace_);
        if (voice->isFinished()) {
            finished_.splice(finished_.end(), voices_, voice);
        }
    }
    workspace_.sink.drain(interleaved);
    if (!hasSounded_) {
        hasSounded_ = std::ranges::any_of(interleaved, [](float sample) { return sample != 0; });
    }

    if (limiter_) {
        limiter_->process(interleaved);
        deepestLimiting_ = limiter_->deepestGain();
    }
    renderedBlocks_ = block + 1;
}

void Mixer::follow(BlockPlan& plan) noexcept
{
    voices_.splice(voices_.end(), plan.starting);
    for (const auto& [voice, state] : plan.states) {
        voice->follow(state, plan.block, workspace_);
    }
    for (const auto& [voice, ending] : plan.endings) {
        voice->end(ending);
    }
    for (Voice* voice : plan.released) {
        voice->release();
    }

    plan.finished.splice(plan.finished.end(), finished_);
    lastPlanned_ = plan.block;
}

} // namespace scenesound
