#include "apps/scenesound/typed_commands.h"

#include "apps/scenesound/console.h"
#include "renderer/soundtrack/playlist.h"
#include "renderer/tracking/head_tracker.h"

#include <poll.h>
#include <unistd.h>

namespace scenesound::core::app {
namespace {

constexpr std::size_t longestCommand = 4096;

/// A job in the background would be stopped for reading its terminal.
bool hasInput()
{
    pollfd request{STDIN_FILENO, POLLIN, 0};
    const bool isInBackground = isatty(STDIN_FILENO) != 0 && tcgetpgrp(STDIN_FILENO) != getpgrp();
    return !isInBackground && poll(&request, 1, 0) > 0;
}

} // namespace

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
    if (!isReading_ || !hasInput()) {
        return;
    }

    std::array<char, longestCommand> bytes{};
    const ssize_t count = read(STDIN_FILENO, bytes.data(), bytes.size());
    isReading_ = count > 0 || (count < 0 && errno == EINTR);
    unread_.append(bytes.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0)));

    for (std::size_t end = unread_.find('\n'); end != std::string::npos; end = unread_.find('\n')) {
        obey(trimmed(std::string_view(unread_).substr(0, end)), time);
        unread_.erase(0, end + 1);
    }
    unread_.resize(std::min(unread_.size(), longestCommand));
}

void TypedCommands::obey(std::string_view command, double time) const
{
    if (tracker_ && (command.empty() || !playlist_)) {
        tracker_->recentre(time);
        note("recentred");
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
