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
      direction_(run.speed > 0 || clip_->isLive() ? Direction::Forwards : Direction::Backwards),
      clock_{steps.timeOfEvent(run.speedSince), run.positionThen * clip_->rate(),
             std::abs(run.speed) * clip_->rate()},
      opensAt_(
          std::max(steps.timeOfEvent(run.startTime), steps.isTakeover ? -never : steps.previous)),
      firstStep_(steps.now), keepsAttack_(run.positionThen < eventTolerance * std::abs(run.speed) &&
                                          clock_.startTime > steps.previous - eventTolerance),
      isComputed_(clip_->isComputed())
{
    // A graph's run begins with the step in which a source starts, and is silent up to that start.
    if (isComputed_) {
        keepsAttack_ = clock_.startTime > steps.now - eventTolerance;
        opensAt_ = std::min(opensAt_, steps.previous);
        clock_ = {0, 0, clip_->rate()};
    } else if (clip_->isLive()) {
        keepsAttack_ = false;
        clock_ = {0, steps.startTime * clip_->rate(), clip_->rate()};
    } else if (keepsAttack_) {
        clock_.startFrame = 0;
    }
    update(run, steps);
}

bool Hearing::isMissed(const Run& run, const Steps& steps)
{
    return run.endTime != never &&
           steps.timeOfEvent(run.startTime) < steps.previous - eventTolerance;
}

void Hearing::follow(std::span<const Run> runs, const Steps& steps)
{
    if (const auto run = std::ranges::find(runs, runId_, &Run::id); run != runs.end()) {
        update(*run, steps);
    } else if (endsAt() == never) {
        abandon(steps.now);
    }
}

void Hearing::update(const Run& run, const Steps& steps)
{
    if (const double pace = std::abs(run.speed) * clip_->rate();
        pace != newestClock().framesPerSecond && !clip_->isLive()) {
        const double since = std::max(steps.timeOfEvent(run.speedSince), newestClock().startTime);
        laterClocks_.push_back({since, newestClock().frameAt(since), pace});
    }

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
        // By the clip's own clock, since the scene's may have run faster.
        const MediaClock& clock = newestClock();
        runsOutAt_ = clock.startTime +
                     (static_cast<double>(endFrame) - clock.startFrame) / clock.framesPerSecond +
                     ringingFrames / std::min(clock.framesPerSecond, steps.rate);
    }
}

std::optional<MediaClock> Hearing::takeClock(double time)
{
    const auto later = std::ranges::lower_bound(laterClocks_, time, {}, &MediaClock::startTime);
    if (later == laterClocks_.begin()) {
        return std::nullopt;
    }
    clock_ = *(later - 1);
    laterClocks_.erase(laterClocks_.begin(), later);
    return clock_;
}

ChainSetup Hearing::chainSetup(std::size_t channel) const
{
    return {clip_, channel, direction_, clock_, opensAt_, keepsAttack_, {}};
}

ChainSetup Hearing::chainSetup(std::size_t channel, std::string_view soundName,
                               std::uint64_t soundId, const MixSettings& settings) const
{
    ChainSetup setup = chainSetup(channel);
    setup.stages = makeStages(settings.stages, {soundName, channel, clip_->rate(), soundId});
    return setup;
}

void Hearing::abandon(double time)
{
    closedAt_ = std::min(closedAt_, time);
    isAbandoned_ = true;
    hasNewEnding_ = true;
}

Hearing Hearing::continuedFrom(double time, double extraDelay) const
{
    Hearing next = *this;
    next.voice_ = nullptr;
    if (hasVoice() || inheritedDelay_) {
        next.inheritedDelay_ = std::max(inheritedDelay_.value_or(delay_) + extraDelay, 0.0);
    }
    if (time > opensAt_) {
        next.opensAt_ = time;
        next.keepsAttack_ = false;
    }
    return next;
}

void Hearing::sound(const VoiceState& state, const EmitterIdentity& emitter, PlannedBlock& block)
{
    if (voice_ == nullptr) {
        startVoice(state, nullptr, emitter, block);
    }
    block.plan.addState(lane_, *voice_, state);
    delay_ = state.delay.end;

    if (std::exchange(hasNewEnding_, false)) {
        // With Doppler alone the reading drifts from the clock, but a stop is still heard at once.
        closingDelay_ = emitter.propagation.hasDelay ? 0 : delay_;
        block.plan.endings.emplace_back(voice_, VoiceEnding{closedAt_ - closingDelay_, endFrame_});
    }
}

void Hearing::sound(const VoiceState& state, const AcousticState& acoustics,
                    const AcousticSetup& setup, const EmitterIdentity& emitter, PlannedBlock& block)
{
    if (voice_ == nullptr) {
        startVoice(state, &setup, emitter, block);
    }
    sound(state, emitter, block);
    block.plan.acoustics.emplace_back(voice_, acoustics);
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
    inheritedDelay_.reset();
}

bool Hearing::isOver(double blockStart, double delay) const
{
    const bool owesEnding = voice_ != nullptr && hasNewEnding_;
    return !owesEnding && blockStart - delay >= std::min(closedAt_ - closingDelay_, runsOutAt_);
}

void Hearing::startVoice(const VoiceState& state, const AcousticSetup* acoustics,
                         const EmitterIdentity& emitter, PlannedBlock& block)
{
    inheritedDelay_.reset();
    lane_ = block.lanes.join(clip_->isStreamed());
    VoiceSetup setup{
        chainSetup(emitter.channel, emitter.soundName, emitter.soundId, block.settings),
        emitter.role, lane_, acoustics};
    setup.chain.air = emitter.propagation.hasAirAbsorption ? &*block.air : nullptr;
    const double firstEmissionTime = block.start - (state.delay.end - state.delay.change);
    voice_ = &block.plan.starting.emplace_back(std::move(setup), firstEmissionTime, state,
                                               block.settings.format, block.spatializer);
    hasNewEnding_ = true;
}

} // namespace scenesound::core
