#include "renderer/engine/outlook.h"

#include "nodes/time/time_sensor.h"

#include <algorithm>

namespace scenesound {
namespace {

/// In seconds. A start or a stop that is further off is not waited for.
constexpr double longestWait = 600;

bool isRunning(const TimeDependentNode& node)
{
    return node.isActive() && !node.isPaused();
}

bool isInSight(const Node& node, double time)
{
    return time < node.scene().events().now() + longestWait;
}

bool runsOnAndOn(const TimeDependentNode& node)
{
    return isRunning(node) && node.loops() && !isInSight(node, node.expectedEnd());
}

} // namespace

Outlook::Outlook(const World& world) : world_(world)
{
    std::unordered_multimap<const Node*, Port> senders;
    std::vector<Port> frontier;
    for (const auto& [from, to] : world.scene().routes()) {
        if (dynamic_cast<const MediaSource*>(to.node) == nullptr) {
            senders.emplace(to.node, from);
        } else if (to.node->type().field(to.field).name != "gain") {
            frontier.push_back(from);
        }
    }

    std::set<Port> seen;
    while (!frontier.empty()) {
        const Port output = frontier.back();
        frontier.pop_back();
        if (!seen.insert(output).second) {
            continue;
        }
        if (const auto* timer = dynamic_cast<const TimeSensor*>(output.node)) {
            triggers_.push_back({timer, timer->type().field(output.field).name == "cycleTime"});
        }
        for (auto [sender, end] = senders.equal_range(output.node); sender != end; ++sender) {
            frontier.push_back(sender->second);
        }
    }
}

bool Outlook::hasFallenSilent() const
{
    const auto mayPlay = [](const SoundSource* source) {
        if (source->playback() == nullptr) {
            return false;
        }
        const MediaSource& clip = source->playback()->node();
        return clip.speed() != 0 && (isRunning(clip) || isInSight(clip, clip.nextRunTime()));
    };
    return !world_.hasPendingEvents() && std::ranges::none_of(world_.tree().sources(), mayPlay) &&
           std::ranges::none_of(triggers_, mayStillAct);
}

bool Outlook::isEndless() const
{
    const auto loops = [](const SoundSource* source) {
        return source->playback() != nullptr && runsOnAndOn(source->playback()->node());
    };
    return std::ranges::any_of(world_.tree().sources(), loops) ||
           std::ranges::any_of(triggers_,
                               [](const Trigger& trigger) { return runsOnAndOn(*trigger.timer); });
}

bool Outlook::mayStillAct(const Trigger& trigger)
{
    const TimeDependentNode& timer = *trigger.timer;
    if (!isRunning(timer)) {
        return isInSight(timer, timer.nextRunTime());
    }
    return timer.loops() ||
           (!trigger.actsOnlyAsCyclesStart && isInSight(timer, timer.expectedEnd()));
}

} // namespace scenesound
