#pragma once

#include <scenesound/choices.h>
#include <scenesound/error.h>
#include <scenesound/plugin.h>
#include <scenesound/streams.h>

#include <filesystem>
#include <scenesound/tracking.h>

namespace scenesound {

/// Where an engine's sound goes.
enum class Output : std::uint8_t {
    Device,  ///< To a sound device that the library opens and feeds.
    Pulled,  ///< To the host's own audio callback, by `Engine::pull`.
    Offline, ///< To memory or a file, as fast as it is asked for, and alike in every run.
};

/// Name only what you need, in this order: `{.output = Output::Offline, .layout = "5.1"}`.
struct Settings { // NOLINT(clang-analyzer-optin.performance.Padding): it grows at its end
    Output output = Output::Device;

    /// One of `deviceNames()`, or nothing for the default one. "none" keeps time in silence.
    std::string device = {};

    /// In seconds: how much sound the device holds ready. Raise it if the sound drops out. Where
    /// the "openal" back end is pulled, the library holds that much.
    double latency = 0.08;

    /// Frames a second. 0 is the device's own rate, or 48000 where there is no device.
    int rate = 0;

    std::size_t blockFrames = 256;

    /// "stereo", "mono", "5.1", "binaural" and the others that `--layout` takes, or a layout file.
    std::string layout = "stereo";

    /// For loudspeakers. Without one it is VBAP, but for "stereo" the standard's pan law.
    std::optional<PanningMethod> panner = {};

    /// For "binaural": a SOFA file. Without one, MIT's KEMAR.
    std::optional<std::filesystem::path> hrtf = {};

    /// "native", "openal", or one that an extension adds.
    std::string backEnd = "native";

    Propagation propagation = {};
    Falloff falloff = Falloff::Standard;
    bool hasLimiter = true;

    /// A split strategy's name, in the place of what each Sound's metadata asks for.
    std::optional<std::string> split = {};

    /// The most Sounds that play at once. Their priority decides.
    std::optional<std::size_t> maxVoices = {};

    /// That mix. The samples are the same for any number.
    std::size_t threads = 1;

    /// The Viewpoint to start at, by its DEF name or its description.
    std::optional<std::string> viewpoint = {};

    /// Where else to look for a missing file, by its name.
    std::vector<std::filesystem::path> searchDirectories = {};

    /// For MIDI clips. Without one, the system's General MIDI font.
    std::optional<std::filesystem::path> soundFont = {};

    bool allowsNetwork = false;
    Limits limits = {};

    Extensions extensions = {};

    /// Shared objects to load, which add further extensions. They are trusted as the program is.
    std::vector<std::filesystem::path> plugins = {};

    /// Gets each warning once, on the scene thread. Without it they go to standard error.
    std::function<void(const Message&)> onWarning = {};

    /// Gets the lines that scripts print. Without it they are dropped.
    std::function<void(const Message&)> onPrint = {};

    /// Whether a MicrophoneSource may listen.
    bool allowsMicrophone = false;

    std::vector<InputStream> inputStreams = {};
    std::vector<OutputStream> outputStreams = {};

    TrackerSettings tracker = {};

    /// Files that `scenesound bake` has made. The first plays under the scene, from the load on.
    std::vector<std::filesystem::path> soundtracks = {};

    /// Whether each starts again at its end.
    bool loopsSoundtracks = false;

    /// In samples: from one orientation of a .sss file to the next.
    std::size_t crossfade = 128;
};

} // namespace scenesound
