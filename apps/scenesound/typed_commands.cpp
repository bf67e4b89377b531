#include "apps/scenesound/typed_commands.h"

#include "apps/scenesound/console.h"
#include "renderer/soundtrack/playlist.h"
#include "renderer/tracking/head_tracker.h"

namespace scenesound::core::app {

void recentreTracker(HeadTracker& tracker, double time)
{
    tracker.recentre(time);
    note("recentred");
}

TypedCommands::TypedCommands(const MixSettings& settings)
    : tracker_(settings.tracker && settings.tracker->isLive() ? settings.tracker : nullptr),
      playlist_(settings.playlist),
      isReading_(tracker_ || (playlist_ && playlist_->soundtracks().size() > 1))
{
    if (tracker_) {
        note("Enter takes the way that you face for straight ahead");
    }
    if (playlist_ && playlist_->soundtracks().size() > 1) {
        note("a soundtrack's number or name and then Enter switches to it");
    }
}

void TypedCommands::follow(double time)
{
    if (isReading_) {
        for (const std::string& line : lines_.take()) {
            obey(line, time);
        }
    }
}

void TypedCommands::obey(std::string_view command, double time) const
{
    if (tracker_ && (command.empty() || !playlist_)) {
        recentreTracker(*tracker_, time);
    } else if (!command.empty()) {
        try {
            const Playlist::Choice choice = playlist_->find(command);
            playlist_->choose(choice);
            note(choice ? "playing " + playlist_->soundtracks()[*choice].path.string()
                        : "playing no soundtrack");
        } catch (const ArgumentError& error) {
            note(error.what());
        }
    }
}

} // namespace scenesound::core::app
