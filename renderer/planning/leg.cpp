#include "renderer/planning/leg.h"

#include "renderer/planning/path_follower.h"

namespace scenesound::core {
namespace {

/// Past four octaves of Doppler shift, a source or a listener is as good as at the speed of sound.
constexpr double mostDopplerFactor = 16;

/// An audio graph cannot be read before it has played, nor long after. With Doppler alone, a voice
/// that has drifted that far gives way to a new one, which has room to drift again.
DelayCurve keptWithinGraph(DelayCurve delay, Hearing& hearing, const EmitterIdentity& emitter,
                           BlockPlan& plan)
{
    constexpr double roomToDrift = 0.25;
    constexpr double longestDrift = 1;
    const double least = emitter.leastGraphDelay;

    if (emitter.propagation.hasDoppler && !emitter.propagation.hasDelay) {
        delay.end += hearing.hasVoice() ? 0 : least;
        if (delay.end < least - 1e-6 || delay.end > longestDrift) {
            hearing.silence(plan);
            delay.end = roomToDrift + delay.change;
        }
    } else if (const double start = delay.end - delay.change; std::min(start, delay.end) < least) {
        const double end = std::max(delay.end, least);
        delay = {end, end - std::max(start, least)};
    }
    return delay;
}

/// A Sound that faces away may still be heard by way of the walls.
bool radiatesElsewhere(const Radiation& radiation, double time, const Vector3& offset)
{
    return radiation.level(time) != 0 && radiation.ellipsoids(time).rayTo(offset).isInRange();
}

} // namespace

Leg::Leg(Trajectory start) : path(std::move(start)) {}
Leg::Leg(Leg&& other) noexcept = default;
Leg& Leg::operator=(Leg&& other) noexcept = default;
Leg::~Leg() = default;

void Leg::plan(const EmitterIdentity& emitter, const Radiation& radiation, PlannedBlock& block)
{
    if (paths_ && (block.listener.jumps || paths_->hasLapsed())) {
        paths_.reset();
    }

    // New voices take over from the old ones in a cross-fade.
    if (block.listener.jumps && !isCarried) {
        loseTrack();
        silence(block.plan);
    }

    const std::optional<Passage> passage = trace(emitter.propagation, radiation, block);
    if (!passage) {
        silence(block.plan);
    }

    for (auto hearing = hearings.begin(); hearing != hearings.end();) {
        const bool hasArrived =
            passage && planHearing(*hearing, *passage, emitter, radiation, block);
        const bool hasLeftRange =
            !hearing->hasVoice() && hearing->isOver(block.start, radiation.longestTravelTime());
        hearing = hasArrived || hasLeftRange ? hearings.erase(hearing) : hearing + 1;
    }
}

void Leg::silence(BlockPlan& plan)
{
    for (Hearing& hearing : hearings) {
        hearing.silence(plan);
    }
}

void Leg::loseTrack()
{
    isTracking_ = false;
    lastChange_.reset();
}

std::optional<Leg::Passage> Leg::trace(const Propagation& propagation, const Radiation& radiation,
                                       const PlannedBlock& block)
{
    const double duration = block.end - block.start;
    Passage passage;

    if (propagation.hasDelay) {
        if (!isTracking_) {
            const auto first = solveArrival(path, radiation, propagation, block.start,
                                            block.listener.atStart.position, std::nullopt);
            if (!first) {
                return std::nullopt;
            }
            travelTime_ = first->travelTime;
            isTracking_ = true;
        }
        const auto arrival =
            solveArrival(path, radiation, propagation, block.end, block.listener.atEnd.position,
                         travelTime_ + (lastChange_ ? *lastChange_ + 2 * lastCurvature_ : 0));
        if (!arrival) {
            loseTrack();
            return std::nullopt;
        }
        passage = {block.end - arrival->travelTime,
                   arrival->offset,
                   {arrival->travelTime, arrival->travelTime - travelTime_}};
        travelTime_ = arrival->travelTime;
    } else {
        const Trajectory::Point source = path.at(block.end);
        passage = {block.end, block.listener.atEnd.position - source.position, {}};
        if (propagation.hasDoppler) {
            const double factor =
                dopplerFactor(source, block.listener.atEnd, propagation.speedOfSound);
            passage.delay.change = duration * (1 - factor);
        }
    }

    const double factor = 1 - passage.delay.change / duration;
    if (!(factor > 1 / mostDopplerFactor && factor < mostDopplerFactor)) {
        lastChange_.reset();
        return std::nullopt;
    }

    // The parabola through this block's two ends and the start of the one before.
    passage.delay.curvature =
        (passage.delay.change - lastChange_.value_or(passage.delay.change)) / 2;
    lastChange_ = passage.delay.change;
    lastCurvature_ = passage.delay.curvature;
    return passage;
}

DelayCurve Leg::delayOf(const Hearing& hearing, const Passage& passage,
                        const Propagation& propagation, const Radiation& radiation,
                        const PlannedBlock& block) const
{
    if (propagation.hasDelay == propagation.hasDoppler) {
        return passage.delay;
    }

    // Doppler alone: a voice starts on time, and drifts from the clock as its pitch has it.
    if (propagation.hasDoppler) {
        const double before = hearing.hasVoice() ? hearing.delay() : 0;
        return {before + passage.delay.change, passage.delay.change, passage.delay.curvature};
    }

    // Delay alone: a voice keeps the delay that it came with, as any change would shift its pitch.
    if (hearing.hasVoice()) {
        return {hearing.delay()};
    }
    if (const std::optional<double> inherited = hearing.inheritedDelay()) {
        return {*inherited};
    }
    const double emitted = std::max(passage.emittedAt, hearing.opensAt());
    const double travelTime =
        radiation.travelTime(emitted, block.listener.atEnd.position - path.at(emitted).position);

    // The run before it may have kept a longer delay, and must not be overtaken.
    const double gap = hearing.opensAt() - lastEnd_.time;
    return {gap > -2 * fadeDuration ? std::max(travelTime, lastEnd_.delay - std::max(gap, 0.0))
                                    : travelTime};
}

bool Leg::planHearing(Hearing& hearing, const Passage& passage, const EmitterIdentity& emitter,
                      const Radiation& radiation, PlannedBlock& block)
{
    const Propagation& propagation = emitter.propagation;
    DelayCurve delay = delayOf(hearing, passage, propagation, radiation, block);
    if (hearing.isComputed()) {
        delay = keptWithinGraph(delay, hearing, emitter, block.plan);
    }
    if (hearing.isOver(block.start, delay.end - delay.change)) {
        hearing.silence(block.plan);
        return true;
    }

    // A voice normally starts as its sound leaves, so that it arrives even if this thread stalls.
    const double wait =
        propagation.hasDelay && !propagation.hasDoppler ? delay.end - fadeDuration : 0;
    if (block.end <= hearing.opensAt() + std::max(wait, TimeDependentNode::timeTolerance)) {
        return false;
    }

    hearing.followPitch(block.end - delay.end, block.plan);

    const double emittedAt = std::max(passage.emittedAt, hearing.firstStep());
    const auto [gain, nearness] = radiation.strength(emittedAt, passage.offset, block.falloff);
    const bool isAmongShapes = block.acoustics != nullptr && hearsShapes(propagation);
    if (gain == 0 && !(isAmongShapes && radiatesElsewhere(radiation, emittedAt, passage.offset))) {
        hearing.silence(block.plan);
        return false;
    }

    Bearing bearing;
    if (emitter.role.fieldOrder > 0) {
        const Matrix3 toListener = block.listener.toLocal * radiation.orientation(emittedAt);
        bearing.isFieldMirrored = toListener.determinant() < 0;
        bearing.fieldOrientation =
            Rotation(bearing.isFieldMirrored ? Matrix3(-toListener) : toListener).cast<float>();
    }
    if (emitter.role.isSpatialized) {
        bearing.offset = (block.listener.toLocal * -passage.offset).cast<float>();
    }
    if (emitter.isFannedOut) {
        bearing.fan = emitter.role.isSpatialized ? static_cast<float>(nearness) : 1;
    }

    const VoiceState state{delay, static_cast<float>(gain * emitter.scale * emitter.share),
                           bearing};
    if (isAmongShapes) {
        soundAmongShapes(hearing, state, passage, emitter, radiation, block);
    } else {
        hearing.sound(state, emitter, block);
    }
    if (hearing.endsAt() != never) {
        lastEnd_ = {hearing.endsAt(), delay.end};
    }
    return false;
}

void Leg::soundAmongShapes(Hearing& hearing, VoiceState state, const Passage& passage,
                           const EmitterIdentity& emitter, const Radiation& radiation,
                           PlannedBlock& block)
{
    const double soundedAt = std::max(passage.emittedAt, hearing.firstStep());
    const Vector3& listener = block.listener.atEnd.position;
    const PathFollower::Straight straight{
        {listener - passage.offset, listener, radiation.ellipsoids(soundedAt), block.falloff},
        path,
        passage.emittedAt,
        radiation.level(soundedAt)};
    if (!paths_) {
        paths_ = std::make_unique<PathFollower>(straight, emitter, *block.acoustics);
    }

    if (const auto acoustics = paths_->follow(straight, state, emitter, block)) {
        hearing.sound(state, *acoustics, paths_->setup(), emitter, block);
    } else {
        hearing.sound(state, emitter, block);
    }
}

} // namespace scenesound::core
