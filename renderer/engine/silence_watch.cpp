#include "renderer/engine/silence_watch.h"

#include "renderer/engine/obstruction.h"
#include "renderer/engine/sound_report.h"

namespace scenesound::core {

namespace {

/// Why a Sound that plays within range has not been heard, so many seconds after the load.
std::string reasonWithinRange(const SoundSource& source, const SoundReport& report, double elapsed)
{
    if (report.delay > elapsed / 2) {
        return "its sound is still on its way, which takes " + toText(report.delay) + " s";
    }
    if (source.outlet() != nullptr) {
        return "what has been played of its audio graph is silence";
    }
    const PlaybackLog* playback = source.playback();
    if (playback != nullptr && playback->clip() && playback->clip()->isLive()) {
        return "the stream " + inQuotes(report.url) + " has given no sound so far";
    }
    return "what has been played of " + inQuotes(report.url) + " is silence";
}

/// Shapes are only looked at in the end, and may have moved since the Sound played.
std::string doubtAboutShapes(const Propagation& propagation)
{
    return propagation.hasOcclusion && !propagation.hasTransmission
               ? ", or shapes were in the way earlier: transmission through them is off"
               : "";
}

} // namespace

SilenceWatch::SilenceWatch(const World& world, const Propagation& propagation)
    : world_(world), propagation_(propagation), reasons_(world.scene())
{
    observe();
}

void SilenceWatch::observe()
{
    const SoundTree& tree = world_.tree();
    if (!tree.vacatedSlots().empty()) {
        nearest_.clear(); // A new source may have the address of one that has left.
    }

    const Vector3& listener = tree.listener().position();
    for (const SoundSource* source : tree.sources()) {
        if (!source->isPlaying()) {
            continue;
        }
        const Ray ray = source->rayFrom(source->foremostSplit(listener), listener);
        const double shortfall = std::max(ray.distance - ray.outerRadius, 0.0);

        if (Approach& nearest = nearest_[source]; shortfall < nearest.shortfall) {
            nearest = {shortfall, reasons_.of(*source, listener)};
        }
    }
}

void SilenceWatch::explain() const
{
    constexpr std::size_t mostExplained = 10;
    Diagnostics& diagnostics = world_.scene().diagnostics();
    const EventLoop& clock = world_.scene().events();

    const std::vector<SoundReport> reports = reportSounds(world_, propagation_);
    ObstructionFinder obstructions(world_.tree(), propagation_);
    for (std::size_t index = 0; index < std::min(reports.size(), mostExplained); ++index) {
        const SoundReport& report = reports[index];
        const SoundSource& source = *world_.tree().sources()[index];
        const auto nearest = nearest_.find(&source);

        std::string reason = report.reason;
        if (nearest != nearest_.end() && nearest->second.shortfall != never) {
            reason = nearest->second.reason;
        }
        if (reason.empty()) {
            reason = obstructions.of(source).leavesNothing()
                         ? obstructions.reasonForSilence()
                         : reasonWithinRange(source, report, clock.now() - clock.loadTime()) +
                               doubtAboutShapes(source.narrowed(propagation_));
        }

        const std::string name = report.name.empty() ? "" : inQuotes(report.name) + " ";
        diagnostics.warn(report.location,
                         (report.type + " ").append(name).append("is silent: ") + reason);
    }

    if (reports.empty()) {
        diagnostics.warn({}, "nothing was heard: the scene shows no Sound node, and no destination "
                             "that a source leads into");
    } else if (reports.size() > mostExplained) {
        diagnostics.warn({}, std::to_string(reports.size() - mostExplained) +
                                 " more Sounds are silent; 'scenesound inspect' lists them all");
    }
}

} // namespace scenesound::core
