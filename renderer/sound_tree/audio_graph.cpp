#include "renderer/sound_tree/audio_graph.h"

#include "nodes/sound/generated_sources.h"
#include "renderer/sound_tree/graph_channels.h"
#include "renderer/sound_tree/representative.h"
#include "renderer/sound_tree/sound_source.h"

#include <unordered_set>

namespace scenesound::core {

namespace {

/// Two ears stand apart only where there are two channels for them.
void placeEars(GraphNode& microphone, const Listener& viewer, double interval)
{
    const std::optional<Affine> own =
        static_cast<const ListenerPointSource&>(*microphone.node).pose();
    Affine pose = viewer.pose();
    if (own) {
        pose = microphone.place != nullptr ? microphone.place->world() * *own : *own;
        pose.linear() = withoutScale(pose.linear());
    }

    const double distance = std::get<Listening>(microphone.operation).earDistance;
    const bool hasTwo = distance > 0 && microphone.width() == 2;
    microphone.ears.resize(hasTwo ? 2 : 1, Listener(1));
    for (std::size_t ear = 0; ear < microphone.ears.size(); ++ear) {
        const double side = hasTwo ? (static_cast<double>(ear) - 0.5) * distance : 0;
        microphone.ears[ear].setFixedPose(pose * Eigen::Translation3d(side, 0, 0));
        microphone.ears[ear].evaluate(nullptr, Affine::Identity(), interval);
    }
}

void feedFrom(GraphNode& source, double start)
{
    searchDownstream(source, [start](GraphNode& node) {
        const bool isNews = !std::exchange(node.isFed, true);
        node.latestStart = isNews ? start : node.latestStart;
        return isNews;
    });
}

bool hasRuns(const GraphNode& source)
{
    return source.playback != nullptr && !source.playback->runs().empty();
}

bool picksUpSound(const GraphNode& node)
{
    return (node.does<Submixing>() || (node.does<Listening>() && hasRuns(node))) &&
           std::ranges::any_of(node.heard, [](const SoundSource* source) {
               return source->isPlaying() || !source->runs().empty();
           });
}

} // namespace

bool AudioGraph::refresh()
{
    changed_ = stale_.items();
    stale_.clear();

    bool isWiredAlike = true;
    for (GraphNode* node : changed_) {
        NodeDescription description(*node->node);
        isWiredAlike = isWiredAlike && description.isWiredLike(*node);
        static_cast<NodeDescription&>(*node) = std::move(description);
    }
    return !isWiredAlike;
}

void AudioGraph::rewire(std::span<Representative* const> representatives,
                        const SoundSettings& settings,
                        const std::function<const PlaybackLog&(MediaSource&)>& logOf)
{
    watchers_.clear();
    changed_.clear();
    const GraphWiring former = std::exchange(wiring_, GraphWiring(representatives));
    isNewlyWired_ = !former.nodes().empty() || !nodes().empty();
    revision_ += isNewlyWired_ ? 1 : 0;

    // No node of the former graph has been collected yet, so their addresses still tell them apart.
    for (const auto& [key, node] : wiring_.nodesByKey()) {
        const auto known = former.nodesByKey().find(key);
        node->id = known != former.nodesByKey().end() ? known->second->id : 0;
        if (node->id != 0) {
            node->ears = std::move(known->second->ears);
        }
    }
    for (GraphNode* node : nodes()) {
        node->id = node->id != 0 ? node->id : ++nodeCount_;
        if (auto* source = dynamic_cast<MediaSource*>(node->node)) {
            node->playback = &logOf(*source);
        }
        if (wiring_.find(*node->node) == node) {
            watch(*node);
        }
        if (!node->streams.empty() && settings.firstConnectedOf(node->streams) == nullptr) {
            node->node->warn(node->node->label() + " is not heard: the stream " +
                             inQuotes(node->streams.front()) + " is not connected (--stream-out)");
        }
    }
    countChannels(nodes(), settings.outputChannels);
}

void AudioGraph::watch(GraphNode& node)
{
    const auto markStale = [this, &node](Node&, FieldIndex) { stale_.add(node); };
    watchers_.emplace_back(*node.node, markStale);

    const auto* oscillator = dynamic_cast<const OscillatorSource*>(node.node);
    if (oscillator != nullptr && oscillator->wave() != nullptr) {
        watchers_.emplace_back(*oscillator->wave(), markStale);
    }
}

void AudioGraph::connect(std::span<SoundSource* const> sources)
{
    heldSounds_.clear();
    microphones_.clear();
    for (SoundSource* source : sources) {
        source->setDirectShare(1);
        if (source->outlet() != nullptr) {
            wiring_.find(source->node())->users.push_back(source);
        }
        if (const GraphWiring::Route* route = wiring_.routeOf(source->node())) {
            heldSounds_.push_back(source);
            for (GraphNode* submix : route->submixes) {
                if (submix->heard.empty() || submix->heard.back() != source) {
                    submix->heard.push_back(source);
                }
            }
        }
    }
    for (GraphNode* node : nodes()) {
        if (node->does<Listening>()) {
            connectMicrophone(*node, sources);
        }
    }
}

/// It hears neither the destinations, which stand nowhere, nor the Sounds that it feeds itself.
void AudioGraph::connectMicrophone(GraphNode& microphone, std::span<SoundSource* const> sources)
{
    std::unordered_set<const GraphNode*> fed;
    searchDownstream(microphone, [&](GraphNode& node) { return fed.insert(&node).second; });
    std::ranges::copy_if(sources, std::back_inserter(microphone.heard),
                         [&](const SoundSource* source) {
                             return !source->isDestination() && !fed.contains(source->outlet());
                         });
    microphones_.push_back(&microphone);
}

void AudioGraph::evaluate(const Listener& viewer, double interval, bool hasNewRuns,
                          ChangeList<SoundSource>& concerned)
{
    if (nodes().empty()) {
        return;
    }

    for (GraphNode* microphone : microphones_) {
        placeEars(*microphone, viewer, interval);
    }
    if (hasNewRuns || isNewlyWired_) {
        findWhatIsFed(concerned);
    }
    if (!heldSounds_.empty() && (!changed_.empty() || isNewlyWired_)) {
        shareOutHeldSounds(concerned);
    }
    isNewlyWired_ = false;
}

void AudioGraph::findWhatIsFed(ChangeList<SoundSource>& concerned)
{
    std::vector<GraphNode*> playing;
    std::vector<bool> wasFed;
    for (GraphNode* node : nodes()) {
        wasFed.push_back(std::exchange(node->isFed, false));
        if (hasRuns(*node) && !node->isPickup()) {
            playing.push_back(node);
        }
    }

    const auto startOf = [](const GraphNode* node) { return node->playback->node().startTime(); };
    std::ranges::sort(playing, std::greater(), startOf);
    for (GraphNode* source : playing) {
        feedFrom(*source, startOf(source));
    }

    // One pickup may hear what another feeds.
    for (bool hasNews = true; std::exchange(hasNews, false);) {
        for (GraphNode* node : nodes()) {
            if (!node->isFed && picksUpSound(*node)) {
                feedFrom(*node, 0);
                hasNews = true;
            }
        }
    }

    ++feedRevision_;
    for (std::size_t index = 0; index < wasFed.size(); ++index) {
        if (const GraphNode& node = *nodes()[index]; node.isFed != wasFed[index]) {
            std::ranges::for_each(node.users, [&](SoundSource* user) { concerned.add(*user); });
        }
    }
}

void AudioGraph::shareOutHeldSounds(ChangeList<SoundSource>& concerned)
{
    // Only those of nodes that nothing but gains follow mean anything, and only those are read.
    std::unordered_map<const GraphNode*, double> gainsToOutput;
    const auto sumOver = [&](const std::vector<GraphNode*>& ways) {
        double sum = 0;
        for (const GraphNode* way : ways) {
            sum += gainsToOutput[way];
        }
        return sum;
    };
    for (const GraphNode* node : consumersFirst(nodes())) {
        const double onwards = node->isDestination ? 1 : sumOver(node->consumers);
        gainsToOutput[node] = std::clamp(node->gain * onwards, -1e100, 1e100);
    }

    for (SoundSource* source : heldSounds_) {
        const GraphWiring::Route& route = *wiring_.routeOf(source->node());
        const double share = route.isHeardAsItIs ? 1 : sumOver(route.gains);
        if (source->setDirectShare(share, !route.submixes.empty())) {
            concerned.add(*source);
        }
    }
}

} // namespace scenesound::core
