#include "renderer/graph/patch.h"

namespace scenesound::core {

namespace {

using WantedLinks = std::vector<std::pair<Unit*, std::vector<Unit::Link>>>;

std::vector<Crossing> crossingsOf(const GraphNode& node, std::size_t place, std::size_t width)
{
    const std::optional<std::size_t> channel = node.inputs[place].channel;
    const bool merges = node.does<Merging>();
    if ((channel && *channel >= width) || (merges && place >= node.workingChannels)) {
        return {};
    }

    std::vector<Crossing> crossings =
        mixingRule(channel ? 1 : width, merges ? 1 : node.workingChannels, node.rule.isDiscrete);
    for (Crossing& crossing : crossings) {
        crossing.from += channel.value_or(0);
        crossing.to += merges ? place : 0;
    }
    return crossings;
}

/// A wire from a unit that starts from silence needs no fade, so a new sound keeps its attack.
void findWhatStartsFromSilence(const WantedLinks& wanted)
{
    const auto bringsSound = [](const Unit::Link& link) { return !link.from->startsFromSilence; };
    for (bool hasNews = true; std::exchange(hasNews, false);) {
        for (const auto& [unit, links] : wanted) {
            if (unit->startsFromSilence && unit->forerunners.empty() &&
                std::ranges::any_of(links, bringsSound)) {
                unit->startsFromSilence = false;
                hasNews = true;
            }
        }
    }
}

void requireGraphMemory(std::size_t bytes, const Node& asker)
{
    if (const std::size_t limit = asker.scene().limits().graphMebibytes; bytes > limit << 20) {
        throw LimitError(asker.location(), "the audio graph needs more than the limit of " +
                                               std::to_string(limit) + " MiB (--max-graph-memory)");
    }
}

} // namespace

bool Patch::follow(const SoundTree& tree, const Steps& steps)
{
    const AudioGraph& graph = tree.graph();
    const auto isOutdated = [this](const GraphNode* node) {
        const Unit* unit = unitOf(*node);
        return unit != nullptr && !unit->suits(*node);
    };
    const bool rewires = std::exchange(needsRewiring_, false) || revision_ != graph.revision() ||
                         streamSums_.size() != tree.settings().outputStreams.size() ||
                         std::ranges::any_of(graph.changedNodes(), isOutdated);
    revision_ = graph.revision();

    const bool sweeps = hasGoneBy(nextSweep_);
    if (sweeps) {
        sweep();
    }
    if (rewires) {
        rewire(tree);
    }
    if (sweeps || rewires) {
        publishProgram();
    }

    for (const GraphNode* node : rewires ? graph.nodes() : graph.changedNodes()) {
        if (Unit* unit = unitOf(*node)) {
            unit->follow(steps, orders_);
        }
    }
    return rewires;
}

void Patch::replace(Unit& unit)
{
    unit.needsReplacing = true;
    needsRewiring_ = true;
}

void Patch::requireRoom(std::size_t moreBytes, const Node& asker) const
{
    for (const Unit& unit : units_) {
        moreBytes += unit.bytes();
    }
    requireGraphMemory(moreBytes, asker);
}

Unit* Patch::unitOf(const GraphNode& node) const
{
    const auto found = unitsByNode_.find(node.id);
    return found != unitsByNode_.end() ? found->second : nullptr;
}

void Patch::rewire(const SoundTree& tree)
{
    for (Unit& unit : units_) {
        unit.isNew = false;
        unit.startsFromSilence = unit.cues && !unit.cues->isPlaying();
    }
    replaceWhatWouldCycle(tree.graph());
    matchUnits(tree.graph());

    WantedLinks wanted;
    for (const GraphNode* node : tree.graph().nodes()) {
        if (Unit* unit = unitOf(*node)) {
            wanted.emplace_back(unit, linksInto(*node));
        }
    }
    std::vector<Links> intoStreams = linksIntoStreams(tree);
    for (std::size_t index = 0; index < intoStreams.size(); ++index) {
        if (index == streamSums_.size()) {
            streamSums_.push_back(&units_.emplace_back(
                maker_.makeStreamSum(tree.settings().outputStreams[index].channels)));
        }
        wanted.emplace_back(streamSums_[index], std::move(intoStreams[index]));
    }

    findWhatStartsFromSilence(wanted);
    for (auto& [unit, links] : wanted) {
        relink(*unit, std::move(links));
    }
}

/// Where nodes change their order, the old wires and the new would together form a cycle.
void Patch::replaceWhatWouldCycle(const AudioGraph& graph)
{
    Places places;
    InputLists inputs = inputLists(places);

    std::unordered_map<const GraphNode*, std::size_t> placesOfNodes;
    for (const GraphNode* node : graph.nodes()) {
        const Unit* unit = unitOf(*node);
        placesOfNodes[node] = unit != nullptr ? places[unit] : inputs.size();
        inputs.resize(inputs.size() + (unit != nullptr ? 0 : 1));
    }
    for (const GraphNode* node : graph.nodes()) {
        for (const GraphNode::Input& input : node->inputs) {
            if (!node->closesLoop) {
                inputs[placesOfNodes[node]].push_back(placesOfNodes[input.from]);
            }
        }
    }

    const std::vector<bool> isInCycle = findCycles(inputs);
    for (Unit& unit : units_) {
        unit.needsReplacing = unit.needsReplacing || isInCycle[places[&unit]];
    }
}

void Patch::matchUnits(const AudioGraph& graph)
{
    auto former = std::exchange(unitsByNode_, {});
    std::size_t bytes = 0;
    for (const GraphNode* node : graph.nodes()) {
        if (!node->bearsSound) {
            continue;
        }

        const auto known = former.find(node->id);
        Unit* unit = known != former.end() ? known->second : nullptr;
        if (unit != nullptr && unit->suits(*node)) {
            unit->node = node;
            former.erase(known);
        } else {
            requireGraphMemory(bytes + maker_.bytesFor(*node), *node->node);
            Unit* const replaced = std::exchange(unit, &units_.emplace_back(maker_.make(*node)));
            unit->startsFromSilence = replaced == nullptr || !node->isPickup();
            if (replaced != nullptr && replaced->tailBeside(*node) > 0) {
                letRingOut(*replaced, *unit);
                former.erase(known);
            }
        }
        unitsByNode_[node->id] = unit;
        bytes += unit->bytes();
    }

    for (const auto& [id, unit] : former) {
        retire(*unit);
    }
}

void Patch::letRingOut(Unit& former, Unit& successor)
{
    constexpr std::size_t mostForerunners = 4;

    for (Unit::Link& link : former.links) {
        closeAt(link.wire, orders_.frames().start);
    }
    const double tail = former.tailBeside(*successor.node) * former.stage->format().rate;
    retire(former, std::llround(tail));

    successor.forerunners = std::exchange(former.forerunners, {});
    successor.forerunners.push_back(&former);
    if (successor.forerunners.size() > mostForerunners) {
        retire(*successor.forerunners.front());
        successor.forerunners.erase(successor.forerunners.begin());
    }
}

/// The voices of an outlet that has gone read it up to the end of the step.
void Patch::retire(Unit& unit, std::int64_t tail)
{
    const OrderBook::Frames& frames = orders_.frames();
    unit.node = nullptr;
    unit.retiresAt =
        std::max(frames.start + 2 * frames.fade, frames.now) + GraphPlayer::lookAhead + tail;
    nextSweep_ = std::min(nextSweep_, *unit.retiresAt);
}

Patch::Links Patch::linksInto(const GraphNode& node) const
{
    Links links;
    for (std::size_t place = 0; place < node.inputs.size(); ++place) {
        if (Unit* from = unitOf(*node.inputs[place].from)) {
            std::vector<Unit*> givers = from->forerunners;
            givers.push_back(from);
            for (Unit* giver : givers) {
                const std::size_t width = giver->stage->format().outputs;
                links.push_back({giver, {giver->stage, crossingsOf(node, place, width)}});
            }
        }
    }
    return links;
}

/// A destination takes the first of its identifiers that is connected.
std::vector<Patch::Links> Patch::linksIntoStreams(const SoundTree& tree) const
{
    const std::vector<OutputStream>& streams = tree.settings().outputStreams;
    std::vector<Links> links(streams.size());
    for (const GraphNode* node : tree.graph().nodes()) {
        const OutputStream* stream = tree.settings().firstConnectedOf(node->streams);
        if (Unit* from = stream != nullptr ? unitOf(*node) : nullptr) {
            links[static_cast<std::size_t>(stream - streams.data())].push_back(
                {from,
                 {from->stage,
                  mixingRule(node->width(), stream->channels, node->rule.isDiscrete)}});
        }
    }
    return links;
}

void Patch::relink(Unit& unit, Links wanted)
{
    const OrderBook::Frames& frames = orders_.frames();
    const std::int64_t changeOver = frames.start + frames.fade;

    std::unordered_multimap<const Unit*, std::size_t> open;
    for (std::size_t index = 0; index < unit.links.size(); ++index) {
        if (unit.links[index].wire.closesAt == Wire::farAhead) {
            open.emplace(unit.links[index].from, index);
        }
    }

    for (Unit::Link& link : wanted) {
        const auto [first, last] = open.equal_range(link.from);
        const auto kept = std::find_if(first, last, [&](const auto& entry) {
            return unit.links[entry.second].wire.crossings == link.wire.crossings;
        });
        if (kept != last) {
            open.erase(kept);
            continue;
        }
        if (!link.from->startsFromSilence) {
            link.wire.opensAt = unit.isNew ? frames.start : changeOver;
        }
        unit.links.push_back(std::move(link));
    }

    for (const auto& [from, index] : open) {
        closeAt(unit.links[index].wire, changeOver);
    }
}

void Patch::closeAt(Wire& wire, std::int64_t frame)
{
    wire.closesAt = std::min(wire.closesAt, frame);
    nextSweep_ = std::min(nextSweep_, wire.closesAt + orders_.frames().fade);
}

/// For a program of this step, which takes over at the start of a quantum.
bool Patch::hasGoneBy(std::int64_t frame) const
{
    return frame + std::int64_t{quantumFrames} <= orders_.frames().earliest;
}

/// Drops the wires and the units that have faded out.
void Patch::sweep()
{
    const OrderBook::Frames& frames = orders_.frames();
    nextSweep_ = Wire::farAhead;
    const auto hasPassed = [&](std::int64_t frame) {
        nextSweep_ = hasGoneBy(frame) ? nextSweep_ : std::min(nextSweep_, frame);
        return hasGoneBy(frame);
    };
    const auto isSpent = [&](const Unit& unit) {
        return unit.retiresAt && hasPassed(*unit.retiresAt);
    };

    for (Unit& unit : units_) {
        std::erase_if(unit.links, [&](const Unit::Link& link) {
            return hasPassed(link.wire.closesAt + frames.fade) || isSpent(*link.from);
        });
        std::erase_if(unit.forerunners,
                      [&](const Unit* forerunner) { return isSpent(*forerunner); });
    }
    units_.remove_if(isSpent);
}

InputLists Patch::inputLists(Places& places) const
{
    for (const Unit& unit : units_) {
        places.emplace(&unit, places.size());
    }

    InputLists inputs(places.size());
    for (const Unit& unit : units_) {
        for (const Unit::Link& link : unit.links) {
            if (!unit.stage->format().closesLoop) {
                inputs[places[&unit]].push_back(places[link.from]);
            }
        }
    }
    return inputs;
}

void Patch::publishProgram()
{
    Places places;
    const InputLists inputs = inputLists(places);
    std::vector<const Unit*> all;
    for (const Unit& unit : units_) {
        all.push_back(&unit);
    }

    GraphProgram program;
    for (const std::size_t place : inputsFirst(inputs)) {
        program.push_back({all[place]->stage, {}});
        for (const Unit::Link& link : all[place]->links) {
            program.back().wires.push_back(link.wire);
        }
    }
    orders_.add(orders_.frames().earliest,
                [&player = orders_.player(), next = std::move(program)]() mutable {
                    player.exchange(next);
                });
}

} // namespace scenesound::core
