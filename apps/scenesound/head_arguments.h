#pragma once

#include "renderer/engine/engine_settings.h"
#include "renderer/soundtrack/playlist.h"

#include <CLI/App.hpp>

namespace scenesound::core::app {

/// The arguments for a tracker, and for the soundtracks that play under it.
class HeadArguments {
public:
    /// Returns the option that names the soundtracks.
    CLI::Option& addTo(CLI::App& command);

    /// Null without soundtracks. Throws an ArgumentError, or an Error if one is faulty.
    [[nodiscard]] std::shared_ptr<Playlist> openPlaylist() const;

    [[nodiscard]] bool hasLiveTracker() const;

    /// Starts the tracker, if there is one.
    void track(EngineSettings& settings) const;

private:
    TrackerSettings tracker_;
    std::vector<std::string> soundtracks_;
    std::vector<std::string> switches_;
    std::size_t crossfade_ = Playlist::usualCrossfade;
    bool loops_ = false;
};

/// Says what a live tracker has sent, if the settings have one.
void reportTracker(const EngineSettings& settings);

} // namespace scenesound::core::app
