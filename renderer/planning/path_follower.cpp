#include "renderer/planning/path_follower.h"

namespace scenesound::core {
namespace {

/// In seconds. A wall that moves is seen in steps, and each is spread out until after the next.
constexpr double slipTime = 0.1;

/// In metres. A path whose length is off by more than this is cross-faded into a new one.
constexpr double mostSlip = 1.5;

} // namespace

PathFollower::PathFollower(const Straight& straight, const EmitterIdentity& emitter,
                           AcousticPlanner& planner)
    : planner_(planner),
      ticket_(planner.acoustics().admit(emitter.soundId, straight.situation,
                                        emitter.isFannedOut || emitter.role.fieldOrder > 0)),
      setup_(planner.setupOfNewVoice())
{
}

std::optional<AcousticState> PathFollower::follow(const Straight& straight, VoiceState& voice,
                                                  const EmitterIdentity& emitter,
                                                  PlannedBlock& block)
{
    const Situation& situation = straight.situation;
    const double duration =
        block.end - std::max(block.start, std::exchange(followedUntil_, block.end));
    planner_.acoustics().renew(*ticket_, situation, std::abs(voice.gain));
    if (!planner_.plansPaths()) {
        foldInto(voice, situation, block);
        return std::nullopt;
    }
    if (std::exchange(revision_, ticket_->traced().revision()) != ticket_->traced().revision()) {
        takeTrace(situation);
    }

    const auto scale =
        static_cast<float>(emitter.role.harmonic == 0 ? emitter.scale * emitter.share : 0);
    const std::size_t firstTap = block.plan.taps.size();
    double longest = 0;
    for (Tap& tap : taps_) {
        advance(tap, straight, emitter.propagation, duration);
        if (scale == 0 || *tap.lag > setup_.longestLag) {
            continue;
        }

        // Channels that are fanned out round the listener draw together on a longer way.
        const double extraLength = *tap.lag * emitter.propagation.speedOfSound;
        const Vector3 arrival = tap.path.arrival(situation.source, situation.listener);
        block.plan.taps.push_back({scale * tap.weights, tap.id, *tap.lag,
                                   (block.listener.toLocal * arrival).cast<float>(),
                                   voice.bearing.fan / static_cast<float>(1 + 4 * extraLength)});
        longest = std::max(longest, *tap.lag);
    }
    planSends(scale, block.plan);
    planner_.noteSound(ticket_->traced(), std::pow(scale * straight.level, 2), longest);

    return AcousticState{straightWeights_, static_cast<float>(straight.level),
                         static_cast<std::uint32_t>(firstTap),
                         static_cast<std::uint32_t>(block.plan.taps.size() - firstTap)};
}

/// Reverberation follows the sound that has come round an obstacle, so that this is heard first.
void PathFollower::planSends(float scale, BlockPlan& plan) const
{
    constexpr double leastLag = 0.001;
    const bool followsBend = !taps_.empty() && !taps_.front().path.isReflected() &&
                             *taps_.front().lag + leastLag < setup_.longestLag;
    std::uint64_t id = followsBend ? taps_.front().id : 0;
    const double lag = leastLag + (followsBend ? *taps_.front().lag : 0);

    for (const Room room : {Room::Near, Room::Far}) {
        ++id;
        if (const BandWeights weights =
                scale * reverberantWeights_.at(static_cast<std::size_t>(room));
            (weights != 0).any()) {
            plan.taps.push_back({weights, id, lag, Eigen::Vector3f::Zero(), 0, room});
        }
    }
}

void PathFollower::takeTrace(const Situation& situation)
{
    const TracedSource& traced = ticket_->traced();
    straightWeights_ = planner_.filters().weightsFor(traced.straight());
    reverberantWeights_ = {planner_.filters().weightsFor(traced.reverberant()),
                           planner_.filters().weightsFor(traced.farReverberant())};

    const std::vector<Tap> former = std::exchange(taps_, {});
    taps_.reserve(traced.paths().size());
    for (const SidePath& path : traced.paths()) {
        Tap& tap = taps_.emplace_back(Tap{path, planner_.filters().weightsFor(path.gain)});
        const auto same =
            std::ranges::find(former, path.id, [](const Tap& other) { return other.path.id; });
        if (same != former.end()) {
            const double slip = same->slip +
                                same->path.length(situation.source, situation.listener) -
                                path.length(situation.source, situation.listener);
            if (std::abs(slip) < mostSlip) {
                const bool hasMoved = std::abs(slip - same->slip) > 1e-6;
                tap.id = same->id;
                tap.lag = same->lag;
                tap.slip = slip;
                tap.slipSpeed = hasMoved ? std::abs(slip) / slipTime : same->slipSpeed;
                continue;
            }
        }
        tap.id = planner_.newTapId();
    }
}

/// Solves c lag = length(source(e - lag)) - the straight length, from the last block's answer.
void PathFollower::advance(Tap& tap, const Straight& straight, const Propagation& propagation,
                           double duration)
{
    const double madeUp = std::min(tap.slipSpeed * duration, std::abs(tap.slip));
    tap.slip -= std::copysign(madeUp, tap.slip);

    const Situation& situation = straight.situation;
    const double shortest = (situation.listener - situation.source).norm() - tap.slip;
    double lag = tap.lag.value_or(0);
    for (int round = 0; round < 12; ++round) {
        const Vector3 source = straight.path.at(straight.emittedAt - lag).position;
        const double next = std::clamp((tap.path.length(source, situation.listener) - shortest) /
                                           propagation.speedOfSound,
                                       0.0, 2 * AcousticPlanner::longestLag);
        if (std::abs(next - std::exchange(lag, next)) < 2e-6) {
            break;
        }
    }

    // Without Doppler a path keeps its delay, and gives way to a new one when that is well off.
    if (tap.lag && !propagation.hasDoppler) {
        if (std::abs(lag - *tap.lag) * propagation.speedOfSound < mostSlip) {
            return;
        }
        tap.id = planner_.newTapId();
    }
    tap.lag = lag;
}

void PathFollower::foldInto(VoiceState& voice, const Situation& situation,
                            const PlannedBlock& block)
{
    const TracedSource& traced = ticket_->traced();
    const Vector3 offset = situation.source - situation.listener;
    const double inTheOpen = situation.ellipsoids.rayTo(-offset).attenuation(situation.falloff);

    double gain = midBand(traced.straight());
    Vector3 heading = gain * offset.normalized();
    for (const SidePath& path : traced.paths()) {
        const double bent = inTheOpen > 0 ? std::min(midBand(path.gain) / inTheOpen, 1.0) : 0;
        gain += bent;
        heading += bent * path.arrival(situation.source, situation.listener).normalized();
    }

    const Remainder wanted{gain, offset.norm() * heading.normalized() - offset};
    Remainder& remainder = remainder_ ? *remainder_ : remainder_.emplace(wanted);
    remainder.gain += planner_.glide() * (wanted.gain - remainder.gain);
    remainder.displacement += planner_.glide() * (wanted.displacement - remainder.displacement);

    voice.gain *= static_cast<float>(remainder.gain);
    voice.bearing.offset += (block.listener.toLocal * remainder.displacement).cast<float>();
}

} // namespace scenesound::core
