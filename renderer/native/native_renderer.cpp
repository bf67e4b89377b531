#include "renderer/native/native_renderer.h"

#include <algorithm>
#include <utility>

namespace scenesound::core {

NativeRenderer::NativeRenderer(MixSettings settings)
    : settings_(std::move(settings)), mixer_(settings_, plans_)
{
}

void NativeRenderer::initialize(const SoundTree& tree)
{
    tree_ = &tree;
    const double start = settings_.format.startOf(plannedBlocks_);
    const double origin = tree.time() - start;
    const double now = tree.time() - origin;
    steps_ = {now, now, now, false, origin, settings_.format.rate};
}

void NativeRenderer::processUpdate()
{
    const double now = tree_->time() - steps_.origin;
    steps_.hasAdvanced = now > steps_.now;
    if (steps_.hasAdvanced) {
        steps_.beforePrevious = steps_.previous;
        steps_.previous = steps_.now;
        steps_.now = now;
    }

    if (listener_) {
        listener_->record(tree_->listener(), steps_);
    } else {
        listener_.emplace(tree_->listener(), steps_);
    }
    for (const std::size_t slot : tree_->vacatedSlots()) {
        dismiss(sources_[slot], {});
    }
    const auto changed = tree_->changedSources();
    for (std::size_t index = 0; index < changed.size(); ++index) {
        prefetchAhead<Hops::Two>(changed, index);
        prefetchAhead<Hops::Two>(awake_.items(), index); // Mostly the same, in the same order.
        record(*changed[index]);
    }

    const double horizon =
        std::min(steps_.previous, now - fadeDuration) + TimeDependentNode::timeTolerance;
    while (settings_.format.startOf(plannedBlocks_ + 1) <= horizon) {
        planNextBlock();
    }
}

void NativeRenderer::deinitialize()
{
    for (SourceEmitters& source : sources_) {
        dismiss(source, {});
    }

    BlockPlan& plan = plans_.prepare();
    plan.reuseFor(plannedBlocks_++);
    for (const auto& emitter : departed_) {
        emitter->silence(plan);
    }
    publish(plan);

    awake_.clear();
    departed_.clear();
    sleepers_ = {};
    sources_.clear();
    listener_.reset();
    tree_ = nullptr;
}

bool NativeRenderer::isRingingOut() const
{
    return std::ranges::any_of(awake_.items(), &Emitter::isRingingOut);
}

void NativeRenderer::record(const SoundSource& source)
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
                std::make_unique<Emitter>(source, split, settings_.propagation, steps_));
        } else {
            known.emitters[index]->record(source, split, tree_->listener().motion(), steps_);
        }

        if (Emitter& emitter = *known.emitters[index]; emitter.isSounding()) {
            awake_.add(emitter);
        }
    }
}

void NativeRenderer::dismiss(SourceEmitters& source, std::span<const Run> runs)
{
    for (auto& emitter : std::exchange(source.emitters, {})) {
        emitter->depart(runs, steps_);
        awake_.add(*emitter);
        departed_.push_back(std::move(emitter));
    }
}

void NativeRenderer::wakeSleepers(const ListenerPassage& listener)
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
void NativeRenderer::putToSleep(std::size_t slot, double odometer, double clearance)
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

void NativeRenderer::planNextBlock()
{
    BlockPlan& plan = plans_.prepare();
    plan.reuseFor(plannedBlocks_);

    const double start = settings_.format.startOf(plannedBlocks_);
    const double end = settings_.format.startOf(plannedBlocks_ + 1);
    PlannedBlock block{
        plan,  settings_, mixer_.spatializer(),          lanes_, tree_->settings().falloff,
        start, end,       listener_->advance(start, end)};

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
    ++plannedBlocks_;
}

void NativeRenderer::publish(const BlockPlan& plan)
{
    for (const Voice* voice : plan.released) {
        lanes_.leave(voice->lane());
    }
    plans_.publish();
}

} // namespace scenesound::core
