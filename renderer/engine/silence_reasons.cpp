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
    const bool hasLaw = ray.rolloff != nullptr && ray.rolloff->law;
    if (ray.isInRange() && hasLaw && ray.rolloff->law->gainAt(ray.distance) == 0) {
        return "out of range: its distance model gives it no level at " + toText(ray.distance) +
               " m";
    }
    if (ray.isInRange()) {
        const bool isOutsideCone =
            ray.rolloff != nullptr && ray.rolloff->cone.gainAt(ray.cosine) == 0;
        return isOutsideCone ? "the listener is outside its cone" : "";
    }

    const double distance = offset.norm();
    const double reach = distance * ray.outerRadius / ray.distance;
    return "out of range by " + toText(distance - reach) + " m: the listener is " +
           toText(distance) + " m away, and it reaches " + toText(reach) + " m that way";
}

/// Why a processor lets nothing through, or nothing if it does.
std::string obstacleAt(const GraphNode& node)
{
    const auto* convolving = std::get_if<Convolving>(&node.operation);
    const auto* selecting = std::get_if<Selecting>(&node.operation);
    if (node.isMuted) {
        return node.node->label() + " is in a cycle without a Delay";
    }
    if (node.gain == 0) {
        return "the gain of its " + node.node->label() + " is 0";
    }
    if (convolving != nullptr && convolving->response->empty()) {
        return "the buffer of its " + node.node->label() + " is empty";
    }
    if (selecting != nullptr && selecting->channel >= node.workingChannels) {
        return "its " + node.node->label() + " selects a channel that is not there";
    }
    return {};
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
    if (source.node().gain() == 0) {
        add("its gain is 0");
    }
    if (source.directShare() == 0 && !source.isSubmixed()) {
        add("a node that it feeds is disabled, or has a gain of 0");
    }
    add(reasonOfRange(source, listener));
    add(ofSignal(source));

    if (reasons.empty() && source.isOutranked()) {
        add("outranked: sounds of higher priority take all voices" + hint("--max-voices"));
    }
    return reasons;
}

std::string SilenceReasons::ofSignal(const SoundSource& source) const
{
    if (source.outlet() != nullptr) {
        return ofGraph(*source.outlet());
    }
    return source.playback() != nullptr
               ? ofClip(*source.playback())
               : "no source: it has no AudioClip or MovieTexture, nor any other";
}

/// If no way from a playing source is clear, what stands in the first.
std::string SilenceReasons::ofGraph(const GraphNode& outlet) const
{
    std::string first;
    bool hasClearWay = false;
    bool mayRing = false;
    searchUpstream(outlet, [&](const GraphNode& node) {
        std::string obstacle = node.playback != nullptr ? ofClip(*node.playback) : "";
        if (node.playback == nullptr && (&node != &outlet || node.isMuted)) {
            obstacle = obstacleAt(node);
        }
        if (obstacle.empty() && node.isPickup() && !node.isFed) {
            obstacle = "none of the Sounds that reach its " + node.node->label() + " is playing";
        }

        const bool isSource = node.playback != nullptr || node.isPickup();
        hasClearWay = hasClearWay || (isSource && obstacle.empty());
        mayRing =
            mayRing || (obstacle.empty() && (node.does<Delaying>() || node.does<Convolving>()));
        first = first.empty() ? obstacle : first;
        return obstacle.empty() && !hasClearWay;
    });

    if (hasClearWay) {
        return {};
    }
    if (first.empty()) {
        return "no source: none leads into its audio graph";
    }
    return mayRing ? first + " (an echo of earlier sound may still be heard)" : first;
}

std::string SilenceReasons::ofClip(const PlaybackLog& playback) const
{
    const MediaSource& clip = playback.node();
    if (!playback.clip()) {
        return (clip.isRecorded() ? "file missing or unusable: " : "no input: ") +
               clip.loadFailure();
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
