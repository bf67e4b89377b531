#include "renderer/graph/graph_planner.h"

#include "renderer/graph/effect_stages.h"
#include "renderer/graph/pickup_stage.h"

namespace scenesound::core {

namespace {

/// In seconds: how often fuses and distances are looked at.
constexpr double inspectionInterval = 0.1;

/// In seconds. Of sound that takes longer on its way, only so much can be kept.
constexpr double longestGraphHistory = 80;

/// In seconds: for so long a fuse that has blown stays so, whatever changes.
constexpr double fuseRest = 1;

Eigen::ArrayXf monoMixOf(const ComputedClip& clip, std::int64_t end, std::size_t frames)
{
    Eigen::ArrayXf sum = Eigen::ArrayXf::Zero(static_cast<Eigen::Index>(frames));
    Eigen::ArrayXf channel = sum;
    for (const Crossing& crossing : mixingRule(clip.channels().size(), 1)) {
        clip.copy(crossing.from, end - sum.size(), {channel.data(), frames});
        sum += crossing.gain * channel;
    }
    return sum;
}

/// In metres: the longest way that the outlet's sound has to any of these places, if it gets there.
double farthestWay(const GraphNode& outlet, std::span<const Vector3> listeners)
{
    double farthest = 0;
    for (const SoundSource* source : outlet.users) {
        const double reach = source->isSpatialized() ? source->ellipsoids().reachBound() : 0;
        for (const MonoSplit& split : source->splits()) {
            for (const Vector3& listener : listeners) {
                const double distance = (split.motion.position() - listener).norm();
                farthest = std::max(farthest, distance < 2 * reach ? std::min(distance, reach) : 0);
            }
        }
    }
    return farthest;
}

} // namespace

GraphPlanner::GraphPlanner(const MixSettings& settings)
    : settings_(settings), player_(settings.format.rate), patch_(settings, orders_)
{
}

void GraphPlanner::record(const SoundTree& tree, const Steps& steps, double horizon)
{
    hasEverHadGraph_ =
        hasEverHadGraph_ || !tree.graph().nodes().empty() || !tree.settings().outputStreams.empty();
    if (!hasEverHadGraph_) {
        return;
    }

    orders_.beginStep(steps);
    const bool isRewired = patch_.follow(tree, steps);
    outlets_.follow(tree, steps, isRewired);

    if (isRewired) {
        pickups_.clear();
        for (Unit& unit : patch_.units()) {
            if (unit.pickup != nullptr && unit.node != nullptr) {
                pickups_.push_back(&unit);
            }
        }
    }
    for (const Unit* unit : pickups_) {
        if (!unit->stage->hasBlown()) {
            unit->pickup->record(*unit->node, tree, runs(), steps);
            unit->pickup->planUpTo(horizon);
        }
    }

    if (!patch_.isEmpty() && (isRewired || steps.now >= nextInspection_)) {
        nextInspection_ = steps.now + inspectionInterval;
        keepHistory(tree);
        checkFuses();
    }
    orders_.endStep();
}

double GraphPlanner::lead() const
{
    constexpr auto frames = static_cast<double>(GraphPlayer::lookAhead + quantumFrames - 1);
    return patch_.isEmpty() ? 0 : frames / settings_.format.rate;
}

void GraphPlanner::keepHistory(const SoundTree& tree)
{
    std::vector<Vector3> listeners{tree.listener().position()};
    for (const Unit* unit : pickups_) {
        for (const Listener& ear : unit->node->ears) {
            listeners.push_back(ear.position());
        }
    }

    const Propagation& propagation = settings_.propagation;
    for (Unit& unit : patch_.units()) {
        if (unit.node == nullptr || !unit.node->isOutlet || !propagation.hasDelay) {
            continue;
        }

        // Sound that is heard while its source recedes has come further than the source is now.
        const double travelTime = farthestWay(*unit.node, listeners) / propagation.speedOfSound;
        const auto frames = static_cast<std::size_t>(
            std::min(2 * travelTime + 0.5, longestGraphHistory) * settings_.format.rate);
        if (const std::size_t bytes = unit.clip->bytesToKeep(frames); bytes > 0) {
            patch_.requireRoom(bytes, *unit.node->node);
            unit.clip->keep(frames);
        }
    }
}

/// A stage gets another chance once its node, or any in a loop, has been changed.
void GraphPlanner::checkFuses()
{
    std::int64_t lastChangeInLoop = 0;
    for (const Unit& unit : patch_.units()) {
        if (unit.node != nullptr && unit.node->isInLoop) {
            lastChangeInLoop = std::max(lastChangeInLoop, unit.lastChange);
        }
    }

    for (Unit& unit : patch_.units()) {
        if (unit.node == nullptr || !unit.stage->hasBlown()) {
            continue;
        }
        const Node& node = *unit.node->node;
        node.warn("the level of " + node.label() + " has run away, so it is muted");

        const std::int64_t blownAt = unit.stage->busyUntil();
        if ((unit.node->isInLoop ? lastChangeInLoop : unit.lastChange) > blownAt &&
            orders_.frames().now > blownAt + std::llround(fuseRest * settings_.format.rate)) {
            patch_.replace(unit);
        }
    }
}

double GraphPlanner::reductionOf(const GraphNode& node) const
{
    const Unit* unit = patch_.unitOf(node);
    const auto* stage =
        unit != nullptr ? dynamic_cast<const CompressorStage*>(unit->stage.get()) : nullptr;
    return stage != nullptr ? stage->reduction() : 0;
}

std::vector<float> GraphPlanner::spectrumOf(const GraphNode& node, std::int64_t end)
{
    const Unit* unit = patch_.unitOf(node);
    const auto* analysing = unit != nullptr ? std::get_if<Analysing>(&unit->operation) : nullptr;
    if (analysing == nullptr) {
        return {};
    }

    auto known = analyses_.find(node.id);
    if (known == analyses_.end() || known->second.analyser.frames() != analysing->window) {
        known = analyses_.insert_or_assign(node.id, Analysis{SpectrumAnalyser(analysing->window)})
                    .first;
    }

    Analysis& analysis = known->second;
    if (std::exchange(analysis.end, end) != end) {
        analysis.analyser.analyse(static_cast<float>(analysing->gain) *
                                      monoMixOf(*unit->clip, end, analysing->window),
                                  static_cast<float>(analysing->smoothing));
    }
    return analysis.analyser.decibels();
}

void GraphPlanner::deliver(std::span<const OutputStream> streams, std::int64_t end)
{
    if (streams.empty() || end <= deliveredFrames_) {
        return;
    }

    const std::int64_t first = std::exchange(deliveredFrames_, end);
    std::vector<float> channel(static_cast<std::size_t>(end - first));
    for (std::size_t index = 0; index < patch_.streamSums().size(); ++index) {
        const OutputStream& stream = streams[index];
        std::vector<float> interleaved(channel.size() * stream.channels);
        for (std::size_t place = 0; place < stream.channels; ++place) {
            patch_.streamSums()[index]->clip->copy(place, first, channel);
            for (std::size_t frame = 0; frame < channel.size(); ++frame) {
                interleaved[frame * stream.channels + place] = channel[frame];
            }
        }
        stream.write(interleaved);
    }
}

} // namespace scenesound::core
