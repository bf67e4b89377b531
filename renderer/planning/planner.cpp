#include "renderer/planning/planner.h"

#include <algorithm>
#include <utility>

namespace scenesound::core {

Planner::Planner(const MixSettings& settings, const OutputLayout& panned)
    : BackEnd(settings), spatializer_(Spatializer::create(panned, settings.format.rate))
{
}

void Planner::recordStep()
{
    if (listener_) {
        listener_->record(tree().listener(), steps());
    } else {
        listener_.emplace(tree().listener(), steps());
    }
    for (const std::size_t slot : tree().vacatedSlots()) {
        dismiss(sources_[slot], {});
    }
    const auto changed = tree().changedSources();
    for (std::size_t index = 0; index < changed.size(); ++index) {
        prefetchAhead<Hops::Two>(changed, index);
        prefetchAhead<Hops::Two>(awake_.items(), index); // Mostly the same, in the same order.
        record(*changed[index]);
    }
}

void Planner::planLastBlock(std::int64_t number)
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
}

bool Planner::isRingingOut() const
{
    return std::ranges::any_of(awake_.items(), &Emitter::isRingingOut);
}

void Planner::record(const SoundSource& source)
{
    if (source.slot() >= sources_.size()) {
        sources_.resize(source.slot() + 1);
    }
    SourceEmitters& known = sources_[source.slot()];
    if (known.splitRevision != source.splitRevision()) {
        dismiss(known, source.runs());
        known.splitRevision = source.splitRevision();
    }

    for (std::size_t index = 0; index < source.splits().size(); ++index) {
        const MonoSplit& split = source.splits()[index];
        if (index == known.emitters.size()) {
            known.emitters.push_back(
                std::make_unique<Emitter>(source, split, settings().propagation, steps()));
        } else {
            known.emitters[index]->record(source, split, tree().listener().motion(), steps());
        }

        if (Emitter& emitter = *known.emitters[index]; emitter.isSounding()) {
            awake_.add(emitter);
        }
    }
}

void Planner::dismiss(SourceEmitters& source, std::span<const Run> runs)
{
    for (auto& emitter : std::exchange(source.emitters, {})) {
        emitter->depart(runs, steps());
        awake_.add(*emitter);
        departed_.push_back(std::move(emitter));
    }
}

void Planner::wakeSleepers(const ListenerPassage& listener)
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
void Planner::putToSleep(std::size_t slot, double odometer, double clearance)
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

void Planner::planBlock(std::int64_t number)
{
    BlockPlan& plan = plans_.prepare();
    plan.reuseFor(number);

    const double start = settings().format.startOf(number);
    const double end = settings().format.startOf(number + 1);
    PlannedBlock block{plan,
                       settings(),
                       spatializer_,
                       lanes_,
                       tree().settings().falloff,
                       start,
                       end,
                       listener_->advance(start, end)};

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

    publish(plan);
}

void Planner::publish(const BlockPlan& plan)
{
    for (const Voice* voice : plan.released) {
        lanes_.leave(voice->lane());
    }
    plans_.publish();
}

} // namespace scenesound::core
