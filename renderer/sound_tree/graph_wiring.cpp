#include "renderer/sound_tree/graph_wiring.h"

#include "nodes/sound/destination.h"
#include "nodes/sound/placed_sound.h"
#include "nodes/sound/processors.h"
#include "renderer/sound_tree/graph_order.h"
#include "renderer/sound_tree/representative.h"

#include <unordered_set>

namespace scenesound::core {

namespace {

template <typename Class>
bool isA(const Node& node)
{
    return dynamic_cast<const Class*>(&node) != nullptr;
}

/// A destination passes nothing on.
Nodes signalsInto(const AudioNode& node)
{
    Nodes signals = node.inputs();
    for (Node*& signal : signals) {
        signal = &signal->actual();
        if (isA<Group>(*signal)) {
            signal->warn(signal->label() + " gives " + node.label() +
                         " no signal; only the Sounds in it are heard, as they are");
        }
    }
    std::erase_if(signals, [](const Node* signal) {
        return !isA<MediaSource>(*signal) &&
               (!isA<AudioNode>(*signal) || isA<Destination>(*signal));
    });
    return signals;
}

/// Whether it does no more to a signal than a voice's gain could.
bool isJustAGain(const GraphNode& node)
{
    return node.does<Passing>() && node.rule.mode == ChannelRule::Mode::Max && !node.isInLoop &&
           !isA<ChannelSplitter>(*node.node) && node.mostChannels > 1;
}

} // namespace

MediaSource* loneRecordingOf(const SoundNode& sound)
{
    const Nodes signals = signalsInto(sound);
    auto* source = signals.size() == 1 ? dynamic_cast<MediaSource*>(signals.front()) : nullptr;
    return source != nullptr && source->isRecorded() ? source : nullptr;
}

GraphWiring::GraphWiring(std::span<Representative* const> representatives)
{
    findSplitterOutputs(representatives);
    addRoots(representatives);
    for (std::size_t done = 0; done < nodes_.size(); ++done) { // NOLINT: it grows meanwhile
        addInputs(nodes_[done]);
    }
    addSubmixes();
    breakCycles();
    sortAndLink();
    routeHeldSounds();
    markWhatBearsSound();

    for (const Representative* representative : representatives) {
        GraphNode* node = nodes_.empty() ? nullptr : find(representative->node());
        if (node != nullptr && node->place == nullptr) {
            node->place = representative;
        }
    }
}

GraphNode* GraphWiring::find(const Node& node) const
{
    const auto found = byKey_.find({&node, 0});
    return found != byKey_.end() ? found->second : nullptr;
}

const GraphWiring::Route* GraphWiring::routeOf(const Node& sound) const
{
    const auto found = routes_.find(&sound);
    return found != routes_.end() ? &found->second : nullptr;
}

GraphNode& GraphWiring::obtain(Node& node, std::size_t part)
{
    GraphNode*& known = byKey_[{&node, part}];
    if (known == nullptr) {
        known = &nodes_.emplace_back();
        known->id = nodes_.size() - 1;
        known->node = &node;
        if (part == 0) {
            static_cast<NodeDescription&>(*known) = NodeDescription(node);
            known->isOutlet = isA<SoundNode>(node) && known->streams.empty();
        } else {
            known->operation = Submixing();
        }
    }
    return *known;
}

void GraphWiring::findSplitterOutputs(std::span<Representative* const> representatives)
{
    std::unordered_set<const Node*> seen;
    for (const Representative* representative : representatives) {
        auto* splitter = dynamic_cast<ChannelSplitter*>(&representative->node());
        if (splitter != nullptr && seen.insert(splitter).second) {
            for (std::size_t channel = 0; Node * output : splitter->outputs()) {
                splitterOutputs_.emplace(&output->actual(), std::pair(splitter, channel++));
            }
        }
    }
}

void GraphWiring::addRoots(std::span<Representative* const> representatives)
{
    for (const Representative* representative : representatives) {
        Node& node = representative->node();
        const auto* sound = dynamic_cast<const PlacedSound*>(&node);
        const bool isRoot = sound != nullptr ? splitterOutputs_.contains(sound) ||
                                                   (loneRecordingOf(*sound) == nullptr &&
                                                    !signalsInto(*sound).empty())
                                             : isA<Destination>(node) || isA<Analyser>(node);
        if (isRoot) {
            obtain(node);
        }
    }
}

void GraphWiring::addInputs(GraphNode& node)
{
    const auto* audio = dynamic_cast<const AudioNode*>(node.node);
    if (audio == nullptr) {
        return;
    }

    for (Node* signal : signalsInto(*audio)) {
        if (isA<PlacedSound>(*signal)) {
            heldSounds_.push_back({signal, &node, node.inputs.size()});
            node.inputs.emplace_back();
        } else {
            node.inputs.push_back({&obtain(*signal)});
        }
    }
    for (auto [fed, end] = splitterOutputs_.equal_range(audio); fed != end; ++fed) {
        node.inputs.push_back({&obtain(*fed->second.first), fed->second.second});
    }
}

/// The Sounds of one node share a submix, unless each is to be a channel of its own.
void GraphWiring::addSubmixes()
{
    for (const auto& [sound, holder, place] : heldSounds_) {
        const std::size_t part = holder->does<Merging>() ? place + 1 : 1;
        const bool isNew = !byKey_.contains({holder->node, part});
        GraphNode& submix = obtain(*holder->node, part);
        holder->inputs[place].from = isNew ? &submix : nullptr;
        routes_[sound].submixes.push_back(&submix);
    }
    for (GraphNode& node : nodes_) {
        std::erase_if(node.inputs, [](const auto& input) { return input.from == nullptr; });
    }
}

InputLists GraphWiring::inputLists() const
{
    InputLists lists(nodes_.size());
    for (const GraphNode& node : nodes_) {
        for (const GraphNode::Input& input : node.inputs) {
            if (!node.closesLoop) {
                lists[node.id].push_back(input.from->id);
            }
        }
    }
    for (const auto& [sound, route] : routes_) {
        const GraphNode* outlet = find(*sound);
        for (const GraphNode* submix : route.submixes) {
            if (outlet != nullptr && !submix->isMuted) {
                lists[submix->id].push_back(outlet->id);
            }
        }
    }
    for (std::vector<std::size_t>& list : lists) {
        std::ranges::sort(list); // The routes are in no order that repeats.
    }
    return lists;
}

void GraphWiring::breakCycles()
{
    const std::vector<bool> isInLoop = findCycles(inputLists());
    for (GraphNode& node : nodes_) {
        node.isInLoop = isInLoop[node.id];
        node.closesLoop = node.isInLoop && node.does<Delaying>();
    }

    const std::vector<bool> lacksDelay = findCycles(inputLists());
    for (GraphNode& node : nodes_) {
        if (lacksDelay[node.id]) {
            node.node->warn(node.node->label() + " is in a cycle without a Delay, and is muted");
            node.isMuted = true;
            node.inputs.clear();
        }
    }
}

void GraphWiring::sortAndLink()
{
    for (const std::size_t place : inputsFirst(inputLists())) {
        ordered_.push_back(&nodes_[place]);
        for (const GraphNode::Input& input : nodes_[place].inputs) {
            input.from->consumers.push_back(&nodes_[place]);
        }
    }
}

/// A submix that only gains follow is given up.
void GraphWiring::routeHeldSounds()
{
    std::vector<bool> reachesOutput(nodes_.size());
    std::vector<bool> isPlainWay(nodes_.size());
    for (const GraphNode* next : consumersFirst(ordered_)) {
        const GraphNode& node = *next;
        const auto& consumers = node.consumers;
        reachesOutput[node.id] = node.isOutlet || node.isDestination ||
                                 std::ranges::any_of(consumers, [&](const GraphNode* consumer) {
                                     return consumer->closesLoop || reachesOutput[consumer->id];
                                 });
        const bool leadsPlainly =
            !consumers.empty() && std::ranges::all_of(consumers, [&](const GraphNode* consumer) {
                return isPlainWay[consumer->id];
            });
        isPlainWay[node.id] = (node.does<Submixing>() || isJustAGain(node)) &&
                              (leadsPlainly || (node.isDestination && node.isOutlet));
    }

    for (auto& [sound, route] : routes_) {
        for (GraphNode* submix : std::exchange(route.submixes, {})) {
            route.isHeardAsItIs =
                route.isHeardAsItIs && (submix->isInLoop || !reachesOutput[submix->id]);
            if (isPlainWay[submix->id]) {
                submix->operation = Passing();
            }
            (isPlainWay[submix->id] ? route.gains : route.submixes).push_back(submix);
        }
    }
}

void GraphWiring::markWhatBearsSound()
{
    const auto markFrom = [](GraphNode& first, bool GraphNode::*mark) {
        searchDownstream(first, [mark](GraphNode& fed) { return !std::exchange(fed.*mark, true); });
    };

    // What follows a muted cycle counts too, so that it is shown with the reason for its silence.
    for (GraphNode* node : ordered_) {
        if (!node->does<Passing>() || node->isMuted) {
            markFrom(*node, &GraphNode::bearsSound);
        }
        if (node->isPickup()) {
            markFrom(*node, &GraphNode::followsPickup);
        }
    }
}

} // namespace scenesound::core
