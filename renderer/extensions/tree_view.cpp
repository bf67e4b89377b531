#include "renderer/extensions/tree_view.h"

#include "renderer/extensions/public_space.h"

namespace scenesound::core {

namespace {

/// In seconds: for how long a run that has ended can still be read.
constexpr double readablePast = 30;

} // namespace

TreeView::TreeView(const MixSettings& settings)
    : settings_(settings), scratch_(settings.format),
      block_(paddedForKernels(settings.format.frames))
{
}

void TreeView::record(const core::SoundTree& tree, const GraphRuns& runs, const Steps& steps)
{
    const Listener& listener = tree.listener();
    time_ = steps.now;
    listener_ = toPose(listener.pose());
    listenerVelocity_ = toPublic(listener.motion().velocity());

    for (const std::size_t slot : tree.vacatedSlots()) {
        historiesById_.erase(histories_[slot].id);
        histories_.erase(slot);
    }

    sources_.resize(tree.sources().size());
    auto shown = sources_.begin();
    for (const core::SoundSource* source : tree.sources()) {
        History& history = histories_[source->slot()];
        if (history.id == 0) {
            history.id = source->id();
            historiesById_[history.id] = &history;
        }
        if (std::exchange(history.splitRevision, source->splitRevision()) !=
            source->splitRevision()) {
            history.splits = std::vector<std::vector<Take>>(source->splits().size());
        }

        shown->id = history.id;
        shown->name = source->name();
        shown->isPlaying = source->isPlaying();
        shown->isSpatialized = source->isSpatialized();
        shown->splits.clear();
        for (const core::MonoSplit& split : source->splits()) {
            const double gain = source->level() * source->directShare() * source->scaleOf(split) *
                                source->attenuation(split, listener.position());
            const double distance = (split.motion.position() - listener.position()).norm();
            const bool isDelayed =
                gain != 0 && source->isSpatialized() && settings_.propagation.hasDelay;
            recordRuns(history.splits[shown->splits.size()], runs.of(*source),
                       isDelayed ? distance / settings_.propagation.speedOfSound : 0, steps);
            shown->splits.push_back({split.channel, toPublic(split.motion.position()),
                                     toPublic(split.motion.velocity()), gain});
        }
        ++shown;
    }
}

void TreeView::recordRuns(std::vector<Take>& takes, std::span<const Run> runs, double travelTime,
                          const Steps& steps)
{
    for (const Run& run : runs) {
        const auto isOfRun = [&run](const Take& take) { return take.hearing.runId() == run.id; };
        if (std::ranges::none_of(takes, isOfRun)) {
            takes.push_back({Hearing(run, steps)});
        }
    }

    for (Take& take : takes) {
        Hearing& hearing = take.hearing;
        hearing.follow(runs, steps);
        if (hearing.endsAt() != never) {
            lastArrival_ =
                std::max(lastArrival_, hearing.endsAt() + std::min(travelTime, readablePast));
        }
    }
    std::erase_if(
        takes, [&](const Take& take) { return take.hearing.endsAt() < steps.now - readablePast; });
}

void TreeView::clear()
{
    sources_.clear();
    historiesById_.clear();
    histories_.clear();
}

void TreeView::read(const scenesound::SoundSource& source, std::size_t split, double start,
                    double end, std::span<float> samples)
{
    std::ranges::fill(samples, 0.0F);
    const auto history = historiesById_.find(source.id);
    if (history == historiesById_.end() || split >= history->second->splits.size()) {
        throw ArgumentError("a back end has read a source or a split that is not in the tree");
    }
    if (!(start <= end && start > time_ - 2 * readablePast && end < time_ + readablePast)) {
        return;
    }

    // The stages take at most a block at a time.
    const double step = (end - start) / static_cast<double>(samples.size());
    for (std::size_t first = 0; first < samples.size(); first += settings_.format.frames) {
        const std::span<float> part =
            samples.subspan(first, std::min(settings_.format.frames, samples.size() - first));
        const EmissionSpan span{start + step * static_cast<double>(first),
                                start + step * static_cast<double>(first + part.size())};
        for (Take& take : history->second->splits[split]) {
            add(take, source, split, span, part);
        }
    }
}

void TreeView::add(Take& take, const scenesound::SoundSource& source, std::size_t split,
                   const EmissionSpan& span, std::span<float> samples)
{
    Hearing& hearing = take.hearing;
    if (span.start > hearing.endsAt()) {
        take.chain.reset();
        return;
    }

    const std::optional<MediaClock> clock = hearing.takeClock(span.end);
    if (!take.chain) {
        ChainSetup setup =
            hearing.chainSetup(source.splits.at(split).channel, source.name, source.id, settings_);
        if (setup.channel >= setup.clip->channels().size()) {
            return;
        }
        take.chain = std::make_unique<StageChain>(std::move(setup), span.start, settings_.format);
    } else if (clock) {
        take.chain->changeClock(*clock);
    }

    take.chain->end(hearing.ending());
    if (const auto block =
            take.chain->emit(span, scratch_, std::span(block_).first(samples.size()))) {
        std::ranges::transform(samples, block->samples, samples.begin(), std::plus());
    }
}

} // namespace scenesound::core
