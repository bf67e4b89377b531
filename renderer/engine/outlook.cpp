#include "renderer/engine/outlook.h"

#include "nodes/time/time_sensor.h"

#include <algorithm>

namespace scenesound {
namespace {

/// In seconds. A start that is further off is not waited for.
constexpr double longestWait = 600;

bool isRunning(const TimeDependentNode& node)
{
    return node.isActive() && !node.isPaused();
}

bool runsOrWillRun(const TimeDependentNode& node)
{
    return isRunning(node) || node.nextRunTime() < node.scene().events().now() + longestWait;
}

} // namespace

Outlook::Outlook(const World& world) : world_(world)
{
    std::unordered_multimap<const Node*, const Node*> senders;
    std::vector<const Node*> frontier;
    for (const auto& [from, to] : world.scene().routes()) {
        const bool isClip = dynamic_cast<const MediaSource*>(to.node) != nullptr;
        if (!isClip) {
            senders.emplace(to.node, from.node);
        } else if (to.node->type().field(to.field).name != "gain") {
            frontier.push_back(from.node);
        }
    }

    std::unordered_set<const Node*> seen;
    while (!frontier.empty()) {
        const Node* node = frontier.back();
        frontier.pop_back();
        if (!seen.insert(node).second) {
            continue;
        }
        if (const auto* timer = dynamic_cast<const TimeSensor*>(node)) {
            timers_.push_back(timer);
        }
        for (auto [sender, end] = senders.equal_range(node); sender != end; ++sender) {
            frontier.push_back(sender->second);
        }
    }
}

bool Outlook::hasFallenSilent() const
{
    const auto mayPlay = [](const SoundSource* source) {
        const PlaybackLog* playback = source->playback();
        return playback != nullptr && playback->node().speed() != 0 &&
               runsOrWillRun(playback->node());
    };
    return !world_.hasPendingEvents() && std::ranges::none_of(world_.tree().sources(), mayPlay) &&
           std::ranges::none_of(timers_, [](const auto* timer) { return runsOrWillRun(*timer); });
}

bool Outlook::isEndless() const
{
    const auto loops = [](const SoundSource* source) {
        const PlaybackLog* playback = source->playback();
        return playback != nullptr && isRunning(playback->node()) && playback->node().loops();
    };
    return std::ranges::any_of(world_.tree().sources(), loops) ||
           std::ranges::any_of(timers_, [](const auto* timer) { return isRunning(*timer); });
}

} // namespace scenesound
