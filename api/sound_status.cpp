#include "api/sound_status.h"

#include "renderer/engine/sound_report.h"
#include "renderer/extensions/public_space.h"
#include "renderer/sound_tree/representative.h"

namespace scenesound::detail {

std::vector<SoundStatus> statusOfSounds(SceneLink& link, const Propagation& propagation)
{
    const auto sources = link.world().tree().sources();
    std::vector<SoundStatus> sounds;

    for (core::SoundReport& report : reportSounds(link.world(), propagation, link.reasons())) {
        const core::SoundSource& source = *sources[sounds.size()];
        std::vector<MonoSplit> splits;
        for (const core::SplitReport& split : report.splits) {
            splits.push_back({split.channel, core::toPublic(split.position),
                              core::toPublic(split.velocity),
                              split.gain * split.scale * report.sourceGain});
        }

        sounds.push_back(
            {.node = link.handleOn(&source.place().node()),
             .name = std::move(report.name),
             .url = std::move(report.url),
             .position = core::toPublic(report.position),
             .velocity = core::toPublic(report.velocity),
             .distance = report.distance,
             .gain = report.gain,
             .delay = report.delay,
             .dopplerFactor = report.dopplerFactor,
             .reason = std::move(report.reason),
             .id = source.id(),
             .owner = std::move(report.owner),
             .isPlaying = source.isPlaying(),
             .isSpatialized = source.isSpatialized(),
             .innerShape = core::toMatrix4(source.ellipsoids().shapeOf(
                 source.isDestination() ? core::Extent() : source.node().inner())),
             .outerShape = core::toMatrix4(source.ellipsoids().shapeOf(source.node().shownOuter())),
             .splits = std::move(splits),
             .channels = source.channels(),
             .isPlaced = !source.isDestination()});
    }
    return sounds;
}

} // namespace scenesound::detail
