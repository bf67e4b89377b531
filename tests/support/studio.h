#pragma once

#include "renderer/engine/engine.h"
#include "renderer/engine/sound_report.h"
#include "tests/support/checks.h"
#include "tests/support/scratch_directory.h"

namespace scenesound::core::test {

/// Renders small scenes, in mono unless the settings are changed. They find these media:
///
/// - steady.wav: 0.5 throughout, so that a sample shows the gain at its moment
/// - tone.wav: 1000 Hz at amplitude 0.5, one second at 48 kHz
/// - ramp.wav: two seconds that rise by 0.25 a second, so that a sample shows the position
/// - click.wav: one sample of 0.5 and then silence, half a second
/// - pair.wav: stereo, 400 Hz left and 1000 Hz right, each at amplitude 0.25
class Studio {
public:
    Studio();

    /// In the syntax of --send.
    void send(std::string_view event);

    /// In the syntax of --touch.
    void touch(std::string_view request);

    void placeListener(double x, double y, double z);

    /// `body` is a VRML97 scene without its header. Returns the first channel.
    Signal render(std::string_view body, std::optional<double> duration);
    std::vector<Signal> renderChannels(std::string_view body, std::optional<double> duration);
    std::vector<Signal> renderFile(const std::filesystem::path& file,
                                   std::optional<double> duration);

    /// The gain with which steady.wav is heard, once it has had time to arrive from 50 m.
    double steadyGain(std::string_view body);

    /// The same for each channel of the layout, once the sound has come from 5 m.
    std::vector<double> steadyGains(std::string_view body);

    std::vector<SoundReport> inspect(std::string_view body, double time = 0);

    ScratchDirectory scratch;
    EngineSettings settings;

    /// Of the last scene.
    std::string warnings;
};

/// A Sound with the given fields, whose AudioClip, named Clip, loops.
std::string loopingSound(std::string_view url, std::string_view fields = "");

/// The same with a clip that waits to be started.
std::string waitingSound(std::string_view url, std::string_view fields = "",
                         std::string_view clipFields = "");

/// Fields of a Sound that is heard at full level from 2 m away, for the default Viewpoint.
std::string soundingFrom(const Vector3& direction);

/// Nodes named Clock and Path that move `target`, such as "Sound.location", evenly through the
/// points, once in `period` seconds and again and again.
std::string animation(std::string_view target, double period, const std::vector<Vector3>& points);

/// Fields of a Sound that is heard at full level, and at once or with its delay, within 5 km.
inline const std::string ambient =
    "spatialize FALSE minFront 5000 minBack 5000 maxFront 5000 maxBack 5000 ";
inline const std::string farReaching = "minFront 5000 minBack 5000 maxFront 5000 maxBack 5000 ";

/// Adds interleaved samples to the channels.
void appendBlock(std::vector<Signal>& channels, std::span<const float> interleaved);

} // namespace scenesound::core::test
