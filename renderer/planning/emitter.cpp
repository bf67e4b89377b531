#include "renderer/planning/emitter.h"

#include <algorithm>
#include <utility>

namespace scenesound::core {
namespace {

/// In seconds of delay. Past this, a cross-fade would audibly skip or repeat part of the clip.
constexpr double longestCrossFadedJump = 0.1;

/// In seconds. History is kept for a listener who jumps this far away, if it is in range.
constexpr double historyForJumps = 10;

/// In seconds, for fades, and for the plans that lag behind the scene.
constexpr double historyMargin = 0.25;

EmitterIdentity identify(const Sounding& sounding, const MonoSplit& split,
                         const Propagation& propagation, const Vantage& vantage)
{
    const SoundSource& source = sounding.source;
    const Delivery& delivery = source.delivery();
    ChannelRole role = ChannelRole::of(source.channels(), split.channel, source.isSoundField());
    role.isSpatialized = delivery.isSpatialized;
    role.isEqualPower = delivery.isEqualPower;
    role.usesHrtf = delivery.usesHrtf;
    if (source.isWired()) {
        role.wire = static_cast<std::uint8_t>(split.channel);
    }

    return {.soundName = std::string(source.name()),
            .soundId = source.id(),
            .channel = split.channel,
            .scale = source.scaleOf(split),
            .share = sounding.share,
            .role = role,
            .isFannedOut = source.isFannedOut(),
            .propagation = source.narrowed(propagation),
            .leastGraphDelay = vantage.leastGraphDelay};
}

} // namespace

Emitter::Emitter(const Sounding& sounding, const MonoSplit& split, const Propagation& propagation,
                 const Vantage& vantage, const Steps& steps)
    : slot_(sounding.source.slot()), identity_(identify(sounding, split, propagation, vantage)),
      radiation_(steps.now, sounding.source.level(), sounding.source.ellipsoids(), propagation),
      nextShare_(sounding.share)
{
    legs_.emplace_back(Trajectory(steps.now, split.motion.position()));
    addHearings(sounding.runs, steps);
}

void Emitter::record(const Sounding& sounding, const MonoSplit& split, const Motion& listener,
                     const Steps& steps)
{
    if (steps.hasAdvanced) {
        followMotion(split.motion, listener, steps);
    }
    followShare(sounding, steps);
    identity_.scale = sounding.source.scaleOf(split);
    radiation_.add(steps.previous, steps.now, sounding.source.level(),
                   sounding.source.ellipsoids());
    updateHearings(sounding.runs, steps);
    addHearings(sounding.runs, steps);
    forgetOldHistory(steps);
}

void Emitter::depart(std::span<const Run> runs, const Steps& steps)
{
    updateHearings(runs, steps);
    updateHearings({}, steps);
}

bool Emitter::isRingingOut() const
{
    return std::ranges::any_of(legs_, [](const Leg& leg) {
        return std::ranges::any_of(
            leg.hearings, [](const Hearing& hearing) { return hearing.endsAt() != never; });
    });
}

std::optional<double> Emitter::plan(PlannedBlock& block)
{
    if (block.start + block.end >= 2 * nextShareAt_) {
        identity_.share = nextShare_;
        nextShareAt_ = never;
    }

    for (Leg& leg : legs_) {
        if (!leg.hearings.empty()) {
            leg.plan(identity_, radiation_, block);
        }
    }
    if (legs_.size() > 1) {
        const auto isSpent = [](const Leg& leg) { return leg.hearings.empty(); };
        legs_.erase(std::remove_if(legs_.begin(), legs_.end() - 1, isSpent), legs_.end() - 1);
    }

    Leg& leg = legs_.back();
    if (leg.hearings.empty()) {
        leg.loseTrack();
        return legs_.size() == 1 ? std::optional(never) : std::nullopt;
    }
    if (legs_.size() > 1 || nextShareAt_ != never) {
        return std::nullopt;
    }

    const double room = clearance(block);
    if (room > 0 || hasSettled(block)) {
        leg.loseTrack();
        return room;
    }
    return std::nullopt;
}

void Emitter::prefetchParts(Hops hops) const noexcept
{
    if (hops == Hops::One) {
        prefetch(legs_.data());
    } else {
        const Leg& leg = legs_.front();
        prefetch(leg.hearings.data());
        leg.path.keys().prefetchEnd();
        leg.path.keys().prefetchCursor();
    }
}

void Emitter::silence(BlockPlan& plan)
{
    for (Leg& leg : legs_) {
        leg.silence(plan);
    }
}

/// Plans lag the step. A share that rises from 0 waits a fade longer, as a submix that it takes
/// over from does.
void Emitter::followShare(const Sounding& sounding, const Steps& steps)
{
    if (sounding.share != nextShare_) {
        identity_.share = isSounding() ? nextShare_ : sounding.share;
        nextShare_ = sounding.share;
        nextShareAt_ = steps.previous + (identity_.share == 0 ? fadeDuration : 0);
    }
}

/// A position goes into the path a step late, once it is known whether it was a jump.
void Emitter::followMotion(const Motion& motion, const Motion& listener, const Steps& steps)
{
    const auto& jump = motion.previousJump();
    const auto& listenerJump = listener.previousJump();

    // Where both jump, as when a ride starts over, the sound between them is taken along.
    const bool jumpsWithListener = jump && listenerJump;
    const bool isCarried = jumpsWithListener && (jump->leap - listenerJump->leap).norm() < 1e-3;
    for (Leg& leg : legs_) {
        leg.isCarried = isCarried;
        if (jumpsWithListener) {
            leg.path.translate(listenerJump->leap);
        }
    }

    if (jump && !isCarried) {
        jumpTo(
            {steps.beforePrevious, steps.previous, motion.previousPosition(), jump->velocityAfter},
            listener.previousPosition(), steps.beforePrevious);
    } else {
        legs_.back().path.add(steps.beforePrevious, steps.previous, motion.previousPosition());
    }
}

/// After a short jump, the sound of the old place is cross-faded into that of the new as soon as
/// the first of them brings the news. After a long one each arrives in its own time.
void Emitter::jumpTo(Trajectory path, const Vector3& listener, double jumpTime)
{
    Leg next(std::move(path));
    Leg& former = legs_.back();

    double longerBy = 0;
    if (identity_.propagation.hasDelay) {
        longerBy = radiation_.travelTime(jumpTime, listener - next.path.at(jumpTime).position) -
                   radiation_.travelTime(jumpTime, listener - former.path.at(jumpTime).position);
    }
    const double extraDelay = std::abs(longerBy) > longestCrossFadedJump ? 0 : longerBy;

    for (Hearing& hearing : std::exchange(former.hearings, {})) {
        if (hearing.opensAt() >= jumpTime && !hearing.hasVoice()) {
            next.hearings.push_back(std::move(hearing));
            continue;
        }
        if (hearing.endsAt() > jumpTime + fadeDuration) {
            next.hearings.push_back(
                hearing.continuedFrom(jumpTime - std::max(extraDelay, 0.0), longerBy));
            hearing.abandon(jumpTime + std::min(extraDelay, 0.0) + fadeDuration);
        }
        former.hearings.push_back(std::move(hearing));
    }

    if (former.hearings.empty()) {
        legs_.pop_back();
    }
    legs_.push_back(std::move(next));
}

void Emitter::updateHearings(std::span<const Run> runs, const Steps& steps)
{
    for (Leg& leg : legs_) {
        for (Hearing& hearing : leg.hearings) {
            hearing.follow(runs, steps);
        }
    }
}

void Emitter::addHearings(std::span<const Run> runs, const Steps& steps)
{
    std::vector<Hearing>& hearings = legs_.back().hearings;
    for (const Run& run : runs) {
        const bool isHeard = std::ranges::any_of(hearings, [&](const Hearing& hearing) {
            return hearing.runId() == run.id && !hearing.isAbandoned();
        });
        if (!isHeard && !Hearing::isMissed(run, steps) &&
            identity_.channel < run.clip->channels().size()) {
            hearings.emplace_back(run, steps);
        }
    }
}

void Emitter::forgetOldHistory(const Steps& steps)
{
    Leg& leg = legs_.back();
    double kept = historyMargin;
    if (isSounding() && identity_.propagation.hasDelay) {
        const double longest = std::max(leg.travelTime(), legs_.front().travelTime());
        kept += std::min(radiation_.longestTravelTime(), std::max(longest, historyForJumps));
    }
    leg.path.forgetBefore(steps.beforePrevious - kept);
    radiation_.forgetBefore(steps.beforePrevious - kept);
}

/// Whether every change so far has reached the listener, or has passed out of range.
bool Emitter::hasSettled(const PlannedBlock& block) const
{
    if (block.listener.moves) {
        return false;
    }

    // A door may move at any time.
    const Leg& leg = legs_.back();
    if (block.acoustics != nullptr && hearsShapes(identity_.propagation) &&
        std::ranges::any_of(leg.hearings, &Hearing::hasVoice)) {
        return false;
    }

    double lastChange = std::max(leg.path.lastChange(), radiation_.lastChange());
    for (const Hearing& hearing : leg.hearings) {
        if (hearing.endsAt() != never) {
            return false;
        }
        lastChange = std::max(lastChange, hearing.lastChange());
    }
    return block.start - std::min(leg.travelTime(), radiation_.longestTravelTime()) >
           lastChange + 4 * (block.end - block.start);
}

/// How far the listener is beyond the range of an emitter that has long stood still. Otherwise 0.
double Emitter::clearance(const PlannedBlock& block) const
{
    const Leg& leg = legs_.back();
    const auto needsPlans = [](const Hearing& hearing) {
        return hearing.hasVoice() || hearing.endsAt() != never;
    };
    if (std::ranges::any_of(leg.hearings, needsPlans)) {
        return 0;
    }

    const bool hasStoodStill = leg.path.keys().size() == 1 ||
                               leg.path.lastChange() < block.start - radiation_.longestTravelTime();
    constexpr double beyondTolerance = 1.001;
    const double distance = (block.listener.atEnd.position - leg.path.keys().newest().value).norm();
    return hasStoodStill ? std::max(distance - beyondTolerance * radiation_.farthestReach(), 0.0)
                         : 0;
}

} // namespace scenesound::core
