#include "renderer/planning/hearing.h"

#include <cmath>
#include <utility>

namespace scenesound::core {
namespace {

constexpr double eventTolerance = TimeDependentNode::timeTolerance;

/// A resampler rings on for up to this many frames, at the lower of its two rates.
constexpr double ringingFrames = 48;

/// Far beyond any clip, and far within 64 bits.
constexpr double farthestFrame = 1e18;

} // namespace

Hearing::Hearing(const Run& run, const Steps& steps)
    : runId_(run.id), clip_(run.clip),
      direction_(run.speed > 0 ? Direction::Forwards : Direction::Backwards),
      clock_{steps.timeOfEvent(run.startTime), run.startPosition * clip_->rate(),
             std::abs(run.speed) * clip_->rate()},
      opensAt_(std::max(clock_.startTime, steps.previous)), firstStep_(steps.now),
      keepsAttack_(run.startPosition < eventTolerance * std::abs(run.speed) &&
                   clock_.startTime > steps.previous - eventTolerance)
{
    if (keepsAttack_) {
        clock_.startFrame = 0;
    }
    update(run, steps);
}

void Hearing::update(const Run& run, const Steps& steps)
{
    const std::int64_t endFrame =
        std::llround(std::min(run.endPosition * clip_->rate(), farthestFrame));
    if (endFrame == endFrame_ && run.endTime == never) {
        return;
    }
    endFrame_ = endFrame;
    hasNewEnding_ = true;

    if (run.isCutShort) {
        closedAt_ = std::min(closedAt_, steps.timeOfEvent(run.endTime));
    } else if (run.endTime != never) {
        runsOutAt_ = steps.timeOfEvent(run.endTime) +
                     ringingFrames / std::min(clock_.framesPerSecond, steps.rate);
    }
}

void Hearing::abandon(double time)
{
    closedAt_ = std::min(closedAt_, time);
    isAbandoned_ = true;
    hasNewEnding_ = true;
}

Hearing Hearing::continuedFrom(double time) const
{
    Hearing next = *this;
    next.voice_ = nullptr;
    if (time > opensAt_) {
        next.opensAt_ = time;
        next.keepsAttack_ = false;
    }
    return next;
}

void Hearing::sound(const VoiceState& state, const EmitterIdentity& emitter, PlannedBlock& block)
{
    if (voice_ == nullptr) {
        startVoice(state, emitter, block);
    }
    block.plan.addState(lane_, *voice_, state);
    delay_ = state.delay.end;

    if (std::exchange(hasNewEnding_, false)) {
        // With Doppler alone the reading drifts from the clock, but a stop is still heard at once.
        closingDelay_ = emitter.propagation.hasDelay ? 0 : delay_;
        block.plan.endings.emplace_back(voice_, VoiceEnding{closedAt_ - closingDelay_, endFrame_});
    }
}

void Hearing::silence(BlockPlan& plan)
{
    if (voice_ != nullptr) {
        // An ending that is still owed keeps the fade from running into the next pass of a loop.
        if (hasNewEnding_) {
            plan.endings.emplace_back(voice_, VoiceEnding{never, endFrame_});
        }
        plan.released.push_back(std::exchange(voice_, nullptr));
    }
    closingDelay_ = 0;
}

bool Hearing::isOver(double blockStart, double delay) const
{
    const bool owesEnding = voice_ != nullptr && hasNewEnding_;
    return !owesEnding && blockStart - delay >= std::min(closedAt_ - closingDelay_, runsOutAt_);
}

void Hearing::startVoice(const VoiceState& state, const EmitterIdentity& emitter,
                         PlannedBlock& block)
{
    lane_ = block.lanes.join(clip_->isStreamed());
    VoiceSetup setup{clip_,    emitter.channel, emitter.role, direction_, clock_,
                     opensAt_, keepsAttack_,    lane_,        {}};
    for (const StageFactory& makeStage : block.settings.stages) {
        if (auto stage = makeStage({emitter.soundName, emitter.channel, clip_->rate()})) {
            setup.stages.push_back(std::move(stage));
        }
    }

    const double firstEmissionTime = block.start - (state.delay.end - state.delay.change);
    voice_ = &block.plan.starting.emplace_back(std::move(setup), firstEmissionTime, state,
                                               block.settings.format, block.spatializer);
    hasNewEnding_ = true;
}

} // namespace scenesound::core
