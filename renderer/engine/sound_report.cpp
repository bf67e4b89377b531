#include "renderer/engine/sound_report.h"

#include "renderer/planning/travel_time.h"

namespace scenesound::core {
namespace {

SplitReport reportSplit(const SoundSource& source, const MonoSplit& split, const Vector3& listener,
                        const Propagation& propagation)
{
    const Vector3 offset =
        source.isDestination() ? Vector3::Zero() : Vector3(listener - split.motion.position());
    const bool isDelayed = propagation.hasDelay && source.isSpatialized();
    return {.channel = split.channel,
            .position = split.motion.position(),
            .velocity = split.motion.velocity(),
            .distance = offset.norm(),
            .gain = source.node().intensity() * source.attenuation(split, listener),
            .scale = split.scale,
            .delay = isDelayed
                         ? Radiation(0, 1, source.ellipsoids(), propagation).travelTime(0, offset)
                         : 0};
}

std::string firstUrlOf(const GraphNode& outlet)
{
    std::string url;
    searchUpstream(outlet, [&url](const GraphNode& node) {
        if (url.empty() && node.playback != nullptr) {
            url = node.playback->node().shownUrl();
        }
        return url.empty();
    });
    return url;
}

SoundReport reportSound(const SoundSource& source, const Listener& listener,
                        const Propagation& propagation)
{
    SoundReport report;
    report.name = source.name();
    report.type = source.node().type().name();
    report.owner = ownerNameOf(source.node());
    report.location = source.node().location();
    report.strategy = source.strategyName();
    report.position = source.motion().position();
    report.velocity = source.motion().velocity();

    for (const MonoSplit& split : source.splits()) {
        report.splits.push_back(reportSplit(source, split, listener.position(), propagation));
    }
    const SplitReport foremost = reportSplit(source, source.foremostSplit(listener.position()),
                                             listener.position(), propagation);
    report.distance = foremost.distance;
    report.gain = foremost.gain;
    report.delay = foremost.delay;
    if (source.narrowed(propagation).hasDoppler) {
        report.dopplerFactor = dopplerFactor({foremost.position, foremost.velocity},
                                             {listener.position(), listener.motion().velocity()},
                                             propagation.speedOfSound);
    }

    report.sourceGain = source.node().gain() * (source.isSubmixed() ? 1 : source.directShare());
    if (const PlaybackLog* playback = source.playback()) {
        report.url = playback->node().shownUrl();
        report.sourceGain *= playback->gain();
        report.isActive = playback->node().isActive();
    } else if (source.outlet() != nullptr) {
        report.url = firstUrlOf(*source.outlet());
        report.isActive = source.isPlaying();
    }
    return report;
}

} // namespace

std::vector<SoundReport> reportSounds(const World& world, const Propagation& propagation)
{
    return reportSounds(world, propagation, SilenceReasons(world.scene()));
}

std::vector<SoundReport> reportSounds(const World& world, const Propagation& propagation,
                                      const SilenceReasons& reasons)
{
    const SoundTree& tree = world.tree();

    std::vector<SoundReport> reports;
    for (const SoundSource* source : tree.sources()) {
        reports.push_back(reportSound(*source, tree.listener(), propagation));
        reports.back().reason = reasons.of(*source, tree.listener().position());
    }
    return reports;
}

} // namespace scenesound::core
