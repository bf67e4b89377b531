#include "renderer/engine/outlook.h"

#include "nodes/environmental_sensor/environmental_sensor.h"
#include "nodes/time/time_sensor.h"
#include "renderer/engine/event_paths.h"
#include "scenegraph/text.h"

#include <algorithm>

namespace scenesound::core {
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
    // In seconds. A recording that does not loop is played to its end, if it has one.
    constexpr double aDay = 86400;
    const double timeLeft = node.expectedEnd() - node.scene().events().now();
    return isRunning(node) && timeLeft >= (node.loops() ? longestWait : aDay);
}

template <typename Predicate>
bool holdsForAnySource(const SoundTree& tree, const Predicate& holds)
{
    return std::ranges::any_of(tree.playbacks(), [&](const auto& entry) {
        const MediaSource& source = entry.second.node();
        return source.speed() != 0 && !source.onlyRelays() && holds(source);
    });
}

bool mayStartSound(Port input)
{
    const NodeType& type = input.node->type();
    const bool isClip = dynamic_cast<const MediaSource*>(input.node) != nullptr;
    return (isClip &&
            !isOneOf(type.field(input.field).name,
                     {"gain", "frequency", "detune", "playbackRate", "position", "orientation"})) ||
           type.loadsScene();
}

bool mayMoveViewerOrSensor(Port input)
{
    return dynamic_cast<const Group*>(input.node) != nullptr ||
           dynamic_cast<const Viewpoint*>(input.node) != nullptr;
}

bool followsViewer(Port output)
{
    const auto* group = dynamic_cast<const Group*>(output.node);
    return (group != nullptr && group->dependsOnViewer()) ||
           dynamic_cast<const EnvironmentalSensor*>(output.node) != nullptr;
}

} // namespace

Outlook::Outlook(const World& world) : world_(world)
{
    observe();
    stepsToWait_ = 0;
}

void Outlook::observe()
{
    // A sensor learns of the viewer's motion a step late.
    constexpr int sensorLag = 2;

    // While a sound loops there is nothing to decide, and a script may change routes at every step.
    const Scene& scene = world_.scene();
    const std::pair version{scene.routeVersion(), scene.structureVersion()};
    if (sceneVersion_ != version) {
        triggers_.clear(); // They may have been collected.
        if (!hasEndlessClip()) {
            sceneVersion_ = version;
            findTriggers();
        }
    }
    stepsToWait_ = dependsOnViewer_ && mayPlayOn() ? sensorLag + 1 : std::max(stepsToWait_ - 1, 0);
}

void Outlook::findTriggers()
{
    const EventPaths paths(world_.scene());
    std::vector<Port> causes;
    const auto addCauses = [&](bool (*isWanted)(Port)) {
        for (const auto& [from, to] : paths.links()) {
            if (isWanted(to)) {
                causes.push_back(from);
            }
        }
        causes = paths.upstreamOf(std::move(causes));
    };

    for (Node* node : world_.scene().nodes()) {
        const auto* script = dynamic_cast<const Script*>(node);
        if (script != nullptr && script->mayActDirectly()) {
            causes.push_back({node, {}});
        }
    }
    addCauses(mayStartSound);
    dependsOnViewer_ = std::ranges::any_of(causes, followsViewer);
    if (dependsOnViewer_) {
        addCauses(mayMoveViewerOrSensor);
    }

    hasRestlessScript_ = false;
    for (const auto& [node, field] : causes) {
        if (const auto* timer = dynamic_cast<const TimeSensor*>(node)) {
            triggers_.push_back({timer, timer->type().field(field).name == "cycleTime"});
        } else if (const auto* script = dynamic_cast<const Script*>(node)) {
            hasRestlessScript_ = hasRestlessScript_ || script->preparesEvents();
        }
    }
}

bool Outlook::hasFallenSilent() const
{
    return stepsToWait_ == 0 && !mayPlayOn();
}

bool Outlook::mayPlayOn() const
{
    const auto mayPlay = [](const MediaSource& source) {
        return isRunning(source) || isInSight(source, source.nextRunTime());
    };
    return world_.hasPendingEvents() || hasRestlessScript_ ||
           holdsForAnySource(world_.tree(), mayPlay) || std::ranges::any_of(triggers_, mayStillAct);
}

bool Outlook::isEndless() const
{
    return hasEndlessClip() || hasRestlessScript_ ||
           std::ranges::any_of(triggers_,
                               [](const Trigger& trigger) { return runsOnAndOn(*trigger.timer); });
}

bool Outlook::hasEndlessClip() const
{
    return holdsForAnySource(world_.tree(), runsOnAndOn);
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

} // namespace scenesound::core
