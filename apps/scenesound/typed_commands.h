#pragma once

#include "apps/scenesound/typed_lines.h"
#include "renderer/back_end/mix_settings.h"

namespace scenesound::core::app {

/// Takes the way that the head faces at that time for straight ahead, and says so.
void recentreTracker(HeadTracker& tracker, double time);

/// Takes lines from standard input while a sound plays: an empty one recentres the tracker, and a
/// soundtrack's number or name switches to it. It reads nothing unless there is either to do.
class TypedCommands {
public:
    explicit TypedCommands(const MixSettings& settings);

    /// Follows those that have come, and never waits. The time is in seconds after the load.
    void follow(double time);

private:
    void obey(std::string_view command, double time) const;

    std::shared_ptr<HeadTracker> tracker_;
    std::shared_ptr<Playlist> playlist_;
    bool isReading_;
    TypedLines lines_;
};

} // namespace scenesound::core::app
