#include "renderer/engine/silence_reasons.h"

#include "nodes/environmental_sensor/environmental_sensor.h"
#include "nodes/pointing_device_sensor/touch_sensor.h"
#include "nodes/scripting/script.h"
#include "renderer/sound_tree/representative.h"
#include "scenegraph/text.h"

namespace scenesound::core {
namespace {

std::string reasonOfRange(const SoundSource& source, const Vector3& listener)
{
    if (source.ellipsoids().isCollapsed()) {
        return "out of range: a Transform above it has a scale of 0";
    }

    const Vector3 offset = listener - source.foremostSplit(listener).motion.position();
    const Ray ray = source.ellipsoids().rayTo(offset);
    if (ray.isInRange()) {
        return {};
    }

    const double distance = offset.norm();
    const double reach = distance * ray.outerRadius / ray.distance;
    return "out of range by " + toText(distance - reach) + " m: the listener is " +
           toText(distance) + " m away, and it reaches " + toText(reach) + " m that way";
}

/// Those that are linked to a clip's startTime, and the inputs of scripts that hold it.
std::vector<Port> startersOf(const MediaSource& clip, const EventPaths& paths)
{
    std::vector<Port> starters = paths.sendersTo(clip, clip.startTimeField());
    for (Node* parent : clip.parents()) {
        if (dynamic_cast<const Script*>(parent) != nullptr) {
            starters.push_back({parent, {}});
        }
    }
    return starters;
}

/// The same one in every run, whatever the order of the routes.
const Node* firstOf(const std::vector<Port>& ports, bool (*isWanted)(const Node&))
{
    const auto orderOf = [](const Node& node) {
        return std::tuple(node.location().file, node.location().line, node.label());
    };
    const Node* first = nullptr;
    for (const auto& [node, field] : ports) {
        if (isWanted(*node) && (first == nullptr || orderOf(*node) < orderOf(*first))) {
            first = node;
        }
    }
    return first;
}

} // namespace

SilenceReasons::Survey::Survey(const Scene& scene)
    : version(scene.routeVersion(), scene.structureVersion()), paths(scene),
      touchSensors(NodeCatalog::of<TouchSensor>(scene, "TouchSensor")),
      namedNodes(NodeCatalog::ofNamed(scene))
{
}

std::string SilenceReasons::of(const SoundSource& source, const Vector3& listener) const
{
    std::string reasons;
    const auto add = [&reasons](const std::string& reason) {
        if (!reason.empty()) {
            appendToList(reasons, reason, "; ");
        }
    };

    if (source.isMuted()) {
        add("muted");
    }
    if (const Node* group = source.place().switchedOutBy()) {
        add("switched out by " + group->label() + " of line " +
            std::to_string(group->location().line));
    }
    if (!source.node().isEnabled()) {
        add("disabled: its enabled field is FALSE");
    }
    if (source.node().intensity() == 0) {
        add("its intensity is 0");
    }
    add(reasonOfRange(source, listener));
    add(source.playback() != nullptr ? ofClip(*source.playback())
                                     : "no source: it has no AudioClip or MovieTexture");

    if (reasons.empty() && source.isOutranked()) {
        add("outranked: sounds of higher priority take all voices" + hint("--max-voices"));
    }
    return reasons;
}

std::string SilenceReasons::ofClip(const PlaybackLog& playback) const
{
    const MediaSource& clip = playback.node();
    if (!playback.clip()) {
        return "file missing or unusable: " + clip.loadFailure();
    }
    if (playback.clip()->channels().empty()) {
        return "its movie has no sound track";
    }
    if (!clip.isEnabled()) {
        return "disabled: the enabled field of its " + clip.label() + " is FALSE";
    }
    if (!clip.isActive()) {
        return ofInactiveClip(clip);
    }
    if (clip.isPaused()) {
        return "paused";
    }
    if (clip.speed() == 0) {
        return "its movie's speed is 0";
    }
    return clip.gain() == 0 ? "the gain of its " + clip.label() + " is 0" : "";
}

std::string SilenceReasons::ofInactiveClip(const MediaSource& clip) const
{
    if (const double start = clip.nextRunTime(); start != never) {
        return "not started yet: it starts in " + toText(start - clip.scene().events().now()) +
               " s";
    }
    if (clip.hasEverStarted()) {
        return clip.hasRunOut() ? "finished: its clip has played to the end" : "stopped";
    }

    return "never started: " + ofClipNeverStarted(clip);
}

std::string SilenceReasons::ofClipNeverStarted(const MediaSource& clip) const
{
    if (!survey_ ||
        survey_->version != std::pair(scene_.routeVersion(), scene_.structureVersion())) {
        survey_.emplace(scene_);
    }
    const std::vector<Port> starters = startersOf(clip, survey_->paths);
    const std::vector<Port> causes = survey_->paths.upstreamOf(starters);

    // Of several, the sensor that comes first in the file, so that the hint repeats.
    std::optional<std::size_t> touched;
    for (const Port& cause : causes) {
        if (const auto index = survey_->touchSensors.indexOf(*cause.node)) {
            touched = std::min(*index, touched.value_or(*index));
        }
    }
    if (touched) {
        const auto& sensor =
            static_cast<const TouchSensor&>(*survey_->touchSensors.nodes()[*touched]);
        if (sensor.wasPressed()) {
            return sensor.label() + " was touched, but no start has come of that";
        }
        return "it waits for an event from " + sensor.label() +
               hint("try --touch 0:" + survey_->touchSensors.nameOf(*touched));
    }

    const Node* starter = firstOf(causes, [](const Node& node) {
        return dynamic_cast<const EnvironmentalSensor*>(&node) != nullptr;
    });
    if (starter == nullptr) {
        starter = firstOf(starters, [](const Node& /*node*/) { return true; });
    }

    std::string reason = "it does not loop and its startTime has passed";
    if (starter != nullptr) {
        reason = "it waits for an event from " + starter->label();
    } else if (clip.effectiveStopTime() != never) {
        reason = "its stopTime has passed";
    }

    if (const auto index = survey_->namedNodes.indexOf(clip)) {
        return reason +
               hint("try --send 0:" + survey_->namedNodes.nameOf(*index) + ".startTime=now");
    }
    return reason + hint("try --time-origin load");
}

std::string SilenceReasons::hint(const std::string& text) const
{
    return hints_ == Hints::Given ? std::string(" (").append(text).append(")") : "";
}

} // namespace scenesound::core
