#include "renderer/engine/silence_reasons.h"

#include "renderer/sound_tree/representative.h"
#include "scenegraph/text.h"

namespace scenesound {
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

} // namespace

SilenceReasons::SilenceReasons(const Scene& scene)
{
    for (const auto& [from, to] : scene.routes()) {
        const auto* clip = dynamic_cast<const MediaSource*>(to.node);
        if (clip == nullptr || to.field != clip->startTimeField()) {
            continue;
        }
        // The same one in every run, whatever the order of the routes.
        const Node*& starter = starters_[clip];
        if (starter == nullptr || from.node->label() < starter->label()) {
            starter = from.node;
        }
    }
}

std::string SilenceReasons::of(const SoundSource& source, const Vector3& listener) const
{
    std::string reasons;
    const auto add = [&reasons](const std::string& reason) {
        if (!reason.empty()) {
            appendToList(reasons, reason, "; ");
        }
    };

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
        add("outranked: sounds of higher priority take all voices (--max-voices)");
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

    std::string reason = "never started: ";
    if (const auto starter = starters_.find(&clip); starter != starters_.end()) {
        reason += "it waits for an event from " + starter->second->label();
    } else if (clip.effectiveStopTime() != never) {
        reason += "its stopTime has passed";
    } else {
        reason += "it does not loop and its startTime has passed";
    }

    if (clip.name().empty()) {
        return reason + " (try --time-origin load)";
    }
    return reason + " (try --send 0:" + std::string(clip.name()) + ".startTime=now)";
}

} // namespace scenesound
