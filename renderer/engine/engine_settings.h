#pragma once

#include "renderer/back_end/back_end.h"
#include "renderer/engine/world.h"

#include <scenesound/plugin.h>

namespace scenesound::core {

using BackEndFactory = std::function<std::unique_ptr<BackEnd>(const MixSettings&)>;

/// "native" and "openal", or one of the extensions'. Throws an ArgumentError that lists them.
BackEndFactory backEndNamed(const std::string& name, const Extensions& extensions = {});

struct EngineSettings {
    WorldSettings world;
    MixSettings mix;
    BackEndFactory backEnd = backEndNamed("native");

    /// In seconds. Without one, the sound ends when the last of it has arrived.
    std::optional<double> duration;

    /// In seconds: where a sound without a duration is cut off if something loops.
    std::optional<double> loopLimit;

    /// For an Engine that joins a scene which others may have been playing for a while. It is asked
    /// after the load, again and again until the scene has caught up, for the seconds after the
    /// load at which the sound is to begin. The duration still counts from the load.
    std::function<double()> joiningTime;

    /// Takes in the stages and the strategies, and chooses a back end and a strategy by their
    /// names. Throws an ArgumentError.
    void extend(const Extensions& extensions, const std::string& backEndName,
                const std::optional<std::string>& split);

    /// Starts a tracker, which can choose from the playlist that is set by now. Throws as that
    /// does.
    void track(const TrackerSettings& settings);

    /// Has media and buffers made ahead, and never waited for.
    void goLive(double deviceLatency);

    /// A copy in which the mixer and the media share a new MixClock, as each world needs its own.
    /// The world is also told there whether its shapes are heard.
    [[nodiscard]] EngineSettings withOwnClock() const;

    /// Gives the scene the real time, time zone and chance, in the place of ones that repeat.
    void useRealClock();
};

} // namespace scenesound::core
