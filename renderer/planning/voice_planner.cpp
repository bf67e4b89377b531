#include "renderer/planning/voice_planner.h"

#include "renderer/planning/acoustic_planner.h"

#include <algorithm>
#include <utility>

namespace scenesound::core {

VoicePlanner::VoicePlanner(const MixSettings& settings, const Spatializer& spatializer,
                           const Vantage& vantage)
    : settings_(settings), spatializer_(spatializer), vantage_(vantage)
{
    if (settings.propagation.hasAirAbsorption) {
        air_.emplace(settings.propagation.air, settings.format.rate);
    }
}

VoicePlanner::~VoicePlanner() = default;

void VoicePlanner::beginStep(const SoundTree& tree, const Listener& listener, const Steps& steps)
{
    steps_ = steps;
    falloff_ = tree.settings().falloff;
    listenerMotion_ = &listener.motion();

    if (listener_) {
        listener_->record(listener, steps);
    } else {
        listener_.emplace(listener, steps,
                          vantage_.isPickup ? ListenerTrack::Part::Head
                                            : ListenerTrack::Part::Body);
    }
    if (!acoustics_ && vantage_.shapes != Vantage::Shapes::Nothing &&
        hearsShapes(settings_.propagation)) {
        acoustics_ = std::make_unique<AcousticPlanner>(tree.scene(), settings_, vantage_.shapes,
                                                       listener.pose());
    }
    for (const std::size_t slot : tree.vacatedSlots()) {
        if (slot < sources_.size()) {
            dismiss(sources_[slot], {});
        }
    }
}

void VoicePlanner::record(std::span<SoundSource* const> sources, const GraphRuns& runs)
{
    for (std::size_t index = 0; index < sources.size(); ++index) {
        prefetchAhead<Hops::Two>(sources, index);
        prefetchAhead<Hops::Two>(awake_.items(), index); // Mostly the same, in the same order.
        record(*sources[index], runs.of(*sources[index]));
    }
}

void VoicePlanner::keepOnly(std::span<SoundSource* const> sources)
{
    std::vector<bool> isKept(sources_.size());
    for (const SoundSource* source : sources) {
        if (source->slot() < isKept.size()) {
            isKept[source->slot()] = true;
        }
    }
    for (std::size_t slot = 0; slot < sources_.size(); ++slot) {
        if (!isKept[slot]) {
            dismiss(sources_[slot], {});
        }
    }
}

void VoicePlanner::planLastBlock(std::int64_t number)
{
    for (SourceEmitters& source : sources_) {
        dismiss(source, {});
    }

    BlockPlan& plan = plans_.prepare();
    plan.reuseFor(number);
    for (const auto& emitter : departed_) {
        emitter->silence(plan);
    }
    publish(plan);

    awake_.clear();
    departed_.clear();
    sleepers_ = {};
    sources_.clear();
    listener_.reset();
    acoustics_.reset();
}

bool VoicePlanner::isRingingOut() const
{
    return std::ranges::any_of(awake_.items(), &Emitter::isRingingOut) ||
           (acoustics_ && acoustics_->isRinging());
}

const Acoustics* VoicePlanner::acoustics() const
{
    return acoustics_ ? &acoustics_->acoustics() : nullptr;
}

void VoicePlanner::record(const SoundSource& source, std::span<const Run> runs)
{
    if (source.slot() >= sources_.size()) {
        sources_.resize(source.slot() + 1);
    }
    SourceEmitters& known = sources_[source.slot()];
    if (known.splitRevision != source.splitRevision()) {
        dismiss(known, runs);
        known.splitRevision = source.splitRevision();
    }

    const Sounding sounding{source, runs, vantage_.isPickup ? 1 : source.directShare()};
    for (std::size_t index = 0; index < source.splits().size(); ++index) {
        const MonoSplit& split = source.splits()[index];
        if (index == known.emitters.size()) {
            known.emitters.push_back(std::make_unique<Emitter>(
                sounding, split, settings_.propagation, vantage_, steps_));
        } else {
            known.emitters[index]->record(sounding, split, *listenerMotion_, steps_);
        }

        if (Emitter& emitter = *known.emitters[index]; emitter.isSounding()) {
            awake_.add(emitter);
        }
    }
}

void VoicePlanner::dismiss(SourceEmitters& source, std::span<const Run> runs)
{
    for (auto& emitter : std::exchange(source.emitters, {})) {
        emitter->depart(runs, steps_);
        awake_.add(*emitter);
        departed_.push_back(std::move(emitter));
    }
}

void VoicePlanner::wakeSleepers(const ListenerPassage& listener)
{
    while (listener.moves && !sleepers_.empty() && sleepers_.top().first <= listener.odometer) {
        SourceEmitters& source = sources_[sleepers_.top().second];
        sleepers_.pop();
        source.wakesAt = never;
        for (const auto& emitter : source.emitters) {
            awake_.add(*emitter);
        }
    }
}

/// Waking early does no harm, so an earlier entry of the source stands.
void VoicePlanner::putToSleep(std::size_t slot, double odometer, double clearance)
{
    // After a jump to the end of the world, the odometer is too coarse to count metres.
    constexpr double longestCountedWay = 1e9;
    const double wakesAt =
        odometer < longestCountedWay || clearance == never ? odometer + clearance : 0;
    if (wakesAt < sources_[slot].wakesAt) {
        sources_[slot].wakesAt = wakesAt;
        sleepers_.emplace(wakesAt, slot);
    }
}

void VoicePlanner::planBlock(std::int64_t number)
{
    BlockPlan& plan = plans_.prepare();
    plan.reuseFor(number);

    const double start = settings_.format.startOf(number);
    const double end = settings_.format.startOf(number + 1);
    PlannedBlock block{plan,
                       settings_,
                       spatializer_,
                       air_,
                       lanes_,
                       falloff_,
                       start,
                       end,
                       listener_->advance(start, end),
                       acoustics_.get()};

    if (acoustics_) {
        acoustics_->beginBlock(block);
    }
    wakeSleepers(block.listener);

    std::size_t index = 0;
    awake_.removeIf([&](Emitter& emitter) {
        prefetchAhead<Hops::Two>(awake_.items(), index++);
        const std::optional<double> clearance = emitter.plan(block);
        if (clearance) {
            putToSleep(emitter.slot(), block.listener.odometer, *clearance);
        }
        return clearance.has_value();
    });
    std::erase_if(departed_, [](const auto& emitter) { return !emitter->isListed; });

    if (acoustics_) {
        acoustics_->finishBlock(block);
    }
    publish(plan);
}

void VoicePlanner::publish(const BlockPlan& plan)
{
    for (const Voice* voice : plan.released) {
        lanes_.leave(voice->lane());
    }
    plans_.publish();
}

} // namespace scenesound::core
