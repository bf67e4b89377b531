#include "apps/scenesound/scene_arguments.h"

#include "apps/scenesound/console.h"
#include "apps/scenesound/option_kinds.h"
#include "renderer/extensions/plugin_loader.h"

#include <algorithm>
#include <numbers>
#include <thread>

namespace scenesound::core::app {
namespace {

Affine parsePose(const std::string& text)
{
    std::vector<double> numbers = parseNumbers(text);
    if (numbers.size() < 3 || numbers.size() > 5) {
        throw ArgumentError("--listener takes X,Y,Z[,YAW[,PITCH]], as in 0,1.6,5,90, and not " +
                            inQuotes(text));
    }

    constexpr double degree = std::numbers::pi / 180;
    numbers.resize(5);
    return Eigen::Translation3d(numbers[0], numbers[1], numbers[2]) *
           (toRotation({0, 1, 0, numbers[3] * degree}) *
            toRotation({1, 0, 0, numbers[4] * degree}));
}

} // namespace

void SceneArguments::Switch::addTo(CLI::App& command, const std::string& name,
                                   const std::string& onHelp, const std::string& offHelp)
{
    CLI::Option* on = command.add_flag("--" + name, isOn, onHelp);
    command.add_flag("--no-" + name, isOff, offHelp)->excludes(on);
}

CLI::Option& SceneArguments::addTo(CLI::App& command)
{
    CLI::Option* scene =
        command
            .add_option("SCENE", file_,
                        "A VRML97 or X3D file in any text encoding, gzipped or not; its http(s) "
                        "address; or a .csv list of sounds and their paths")
            ->required()
            ->type_name("");
    addListenerArguments(command);
    if (command.get_name() == "bake") {
        layout_.addToBake(command);
    } else {
        layout_.addTo(command);
    }
    addSoundArguments(command);
    addAirArguments(command);
    addAcousticArguments(command);
    addFileArguments(command);
    addLimitArguments(command);
    return *scene;
}

void SceneArguments::addListenerArguments(CLI::App& command)
{
    command.option_defaults()->group("Listener and events");

    command
        .add_option("--viewpoint", options_.engine.world.viewpoint,
                    "Bind a Viewpoint: its DEF name, its description, or as inspect lists it")
        ->type_name("NAME");
    command
        .add_option("--listener", listener_,
                    "A fixed pose in world space; degrees, yaw to the left, pitch upwards")
        ->type_name("X,Y,Z[,YAW[,PITCH]]");
    command
        .add_option("--send", events_,
                    "At S seconds send an event, in VRML syntax; a time may be now or now+1.5")
        ->type_name("S:NODE.field=VALUE")
        ->allow_extra_args(false);
    command
        .add_option(
            "--touch", touches_,
            "At S seconds click a TouchSensor, named as for --viewpoint; S+H holds it for H")
        ->type_name("S:NODE")
        ->allow_extra_args(false);
    command
        .add_option(
            "--seed", seed_,
            "Of scripts' Math.random. Default: 0, but for play and view a new one each time")
        ->check(between(0, 1e18))
        ->type_name("N");
    addChoice(command, "--time-origin", timeOrigin_, {"epoch", "load"},
              "Time 0 is 1970, as in the standard, or the load");
}

void SceneArguments::addSoundArguments(CLI::App& command)
{
    command.option_defaults()->group("Sound")->always_capture_default();
    MixSettings& mix = options_.engine.mix;
    SoundSettings& sound = options_.engine.world.sound;

    addOpenChoice(command, "--backend", backEnd_, {"native", "openal"},
                  "What mixes the sound; a plug-in may add others");
    command
        .add_option("--plugin", plugins_,
                    "Load a back end, a stage or a split strategy from a shared object")
        ->type_name("FILE")
        ->allow_extra_args(false)
        ->default_str("");
    addChoice(command, "--accuracy", accuracy_, {"strict", "physical", "full"},
              "Only what the standard prescribes; sound delay and Doppler too; or the air and the "
              "scene's shapes as well. Default: physical, but full for impulse");
    command.add_flag("--no-delay", noDelay_, "Sound arrives at once");
    command.add_flag("--no-doppler", noDoppler_, "Motion leaves the pitch alone");
    command.add_flag("--no-limiter", noLimiter_, "Let the output pass full scale");
    command.add_option("--speed-of-sound", mix.propagation.speedOfSound, "In metres a second")
        ->check(between(1, 1e9))
        ->type_name("M/S");
    addChoice(command, "--wavefront", wavefront_, {"sphere", "ellipsoid"},
              "Sound spreads evenly, or in the shape of its outer ellipsoid");
    addChoice(command, "--falloff", falloff_, {"standard", "quadratic"},
              "Quadratic is closer to 1/distance where the ellipsoids are far apart");
    addOpenChoice(command, "--split", split_, sound.splits.names(),
                  "Where the channels of a clip stand, in place of what the metadata asks for");
    command
        .add_option("--max-voices", sound.maxVoices, "The most Sounds at once; priority decides")
        ->check(between(1, 1e9))
        ->type_name("N");
    command
        .add_option("--velocity-steps", sound.velocitySteps,
                    "Steps over which velocities are averaged")
        ->check(between(1, 1000))
        ->type_name("N");
    command
        .add_option("--block", mix.format.frames, "Frames a block; the scene steps once a block")
        ->check(between(1, 16384))
        ->type_name("FRAMES");
    command
        .add_option("--threads", threads_,
                    "That mix; 0 is one a core. The sound is the same for any number. Default: 1, "
                    "but 0 for bake")
        ->check(between(0, 1024))
        ->type_name("N");
}

void SceneArguments::addAirArguments(CLI::App& command)
{
    command.option_defaults()->group("Air")->always_capture_default(false);

    air_.addTo(command, "air-absorption", "Distance takes away treble. For bake it is the default",
               "Distance leaves the treble alone");
    command
        .add_option("--temperature", temperature_,
                    "In degrees Celsius; it turns absorption on. Default: " +
                        toText(Air().temperature))
        ->check(between(-50, 60))
        ->type_name("C");
    command
        .add_option("--humidity", humidity_,
                    "Relative; it turns absorption on. Default: " + toText(Air().humidity))
        ->check(between(0, 100))
        ->type_name("PERCENT");
}

void SceneArguments::addAcousticArguments(CLI::App& command)
{
    command.option_defaults()->group("Shapes (--accuracy full turns all on)");

    occlusion_.addTo(command, "occlusion", "Shapes in the way muffle a sound",
                     "Sound passes shapes as if they were not there");
    command.add_flag("--no-transmission", noTransmission_, "Nothing passes through such a shape");
    command.add_flag("--no-diffraction", noDiffraction_, "Nothing bends round it");
    reflections_.addTo(command, "reflections", "Shapes give echoes, of first and second order",
                       "They give none");
    reverberation_.addTo(command, "reverb", "The space round the listener reverberates",
                         "It does not");
    command
        .add_option("--ray-budget", options_.engine.mix.propagation.raysPerSecond,
                    "Rays for each second of sound; the loudest sources get them first. Default: "
                    "1000000")
        ->check(between(1e4, 1e9))
        ->type_name("N");
}

void SceneArguments::addFileArguments(CLI::App& command)
{
    command.option_defaults()->group("Files")->always_capture_default(false);
    UrlSettings& urls = options_.engine.world.urls;

    command
        .add_option("--search", searchDirectories_,
                    "Where else to look for a missing file, by its name")
        ->check(CLI::Validator(CLI::ExistingDirectory).description(""))
        ->type_name("DIR")
        ->allow_extra_args(false);
    command
        .add_option("--soundfont", soundFont_,
                    "For MIDI clips. Default: the system's General MIDI font")
        ->check(CLI::Validator(CLI::ExistingFile).description(""))
        ->type_name("FILE");
    command.add_flag("--allow-network", urls.allowsNetwork,
                     "Fetch http and https urls, and play live streams");
    command
        .add_option_function<double>(
            "--stream-buffer",
            [this](double milliseconds) {
                options_.engine.world.media.streamBuffer = milliseconds / 1000;
            },
            "How far a live stream is played behind its arrival. Default: 200, but 500 by http, "
            "and 1300 for Ogg")
        ->check(between(10, 5000))
        ->type_name("MS");
    command.add_flag("--allow-microphone", options_.engine.world.media.inputs.allowsMicrophone,
                     "Let a MicrophoneSource listen");
    command
        .add_option("--stream-in", inputStreams_,
                    "Give a file to the StreamAudioSources that have this streamIdentifier")
        ->type_name("NAME=FILE")
        ->allow_extra_args(false);
    command
        .add_option("--network-timeout", urls.networkTimeout, "How long a server may keep silent")
        ->check(between(0, 3600))
        ->type_name("S")
        ->capture_default_str();
    command.add_flag("--strict-syntax", options_.isStrict, "Warnings about the file become errors");
}

void SceneArguments::addLimitArguments(CLI::App& command)
{
    command.option_defaults()->group("Limits");
    const auto addLimit = [&](const std::string& name, std::size_t& value, double most,
                              const std::string& help) {
        command.add_option(name, value, help)
            ->check(between(1, most))
            ->type_name("N")
            ->capture_default_str();
    };
    Limits& limits = options_.engine.world.limits;

    addLimit("--max-file-size", limits.fileMebibytes, 1e6, "MiB of a scene file, after unzipping");
    addLimit("--max-nesting", limits.nesting, 4000, "Levels of nodes within nodes");
    addLimit("--max-expansion-depth", limits.expansionDepth, 500,
             "Levels of Inlines and prototypes");
    addLimit("--max-nodes", limits.nodes, 4e9,
             "Nodes in a scene, with those of Inlines and prototypes");
    addLimit("--max-sound-paths", limits.soundPaths, 1e12,
             "Places that Sounds stand in, USEs counted");
    command
        .add_option("--max-script-time", limits.scriptSeconds,
                    "Seconds that one call of a script may take")
        ->check(between(0, 1e6))
        ->type_name("S")
        ->capture_default_str();
    addLimit("--max-script-memory", limits.scriptMebibytes, 1e6, "MiB that one script may hold");
    addLimit("--max-graph-memory", limits.graphMebibytes, 1e6, "MiB that the audio graph may hold");
}

void SceneArguments::resolveClock(Clock clock, EngineSettings& engine) const
{
    if (clock == Clock::Real) {
        engine.useRealClock();
    }
    WorldSettings& world = engine.world;
    world.loadTime = timeOrigin_ == "load" ? 0 : world.loadTime;
    world.scripts.seed = seed_.value_or(world.scripts.seed);
}

Propagation SceneArguments::resolvePropagation(const SceneDefaults& defaults) const
{
    const std::string& accuracy = accuracy_.empty() ? defaults.accuracy : accuracy_;
    const bool isStrict = accuracy == "strict";
    const bool isFull = accuracy == "full";
    const bool wantsAir =
        temperature_ || humidity_ || isFull || (defaults.hasAirAbsorption && !isStrict);
    return {.hasDelay = !isStrict && !noDelay_,
            .hasDoppler = !isStrict && !noDoppler_,
            .speedOfSound = options_.engine.mix.propagation.speedOfSound,
            .wavefront = wavefront_ == "ellipsoid" ? Wavefront::Ellipsoid : Wavefront::Sphere,
            .hasPrescribedDoppler = !noDoppler_,
            .hasAirAbsorption = air_.resolve(wantsAir),
            .air = {temperature_.value_or(Air().temperature), humidity_.value_or(Air().humidity)},
            .hasOcclusion = occlusion_.resolve(isFull),
            .hasTransmission = !noTransmission_,
            .hasDiffraction = !noDiffraction_,
            .hasReflections = reflections_.resolve(isFull),
            .hasReverberation = reverberation_.resolve(isFull),
            .raysPerSecond = options_.engine.mix.propagation.raysPerSecond};
}

SceneOptions SceneArguments::resolve(const SceneDefaults& defaults) const
{
    if (isOneOf(lowerCase(std::filesystem::path(file_).extension().string()), {".sss", ".opus"})) {
        throw ArgumentError(inQuotes(file_) +
                            " is no scene; a soundtrack is given as --soundtrack");
    }

    SceneOptions options = options_;
    options.file = file_;
    options.layoutName = layout_.nameOr(defaults.layout);
    options.backEndName = backEnd_;

    MixSettings& mix = options.engine.mix;
    mix.layout = layout_.resolve(defaults.layout);
    mix.threads = threads_.value_or(defaults.threads);
    if (mix.threads == 0) {
        mix.threads = std::max(std::thread::hardware_concurrency(), 1U);
    }
    mix.hasLimiter = !noLimiter_;
    mix.propagation = resolvePropagation(defaults);

    WorldSettings& world = options.engine.world;
    resolveClock(defaults.clock, options.engine);
    world.media.soundFont = soundFont_;
    world.media.inputs.files = parseStreamPaths("--stream-in", inputStreams_);
    world.sound.outputChannels = channelsOf(mix.layout).purposes;
    world.sound.falloff = falloff_ == "quadratic" ? Falloff::Quadratic : Falloff::Standard;
    world.urls.searchDirectories.assign(searchDirectories_.begin(), searchDirectories_.end());

    Extensions extensions;
    for (const std::string& plugin : plugins_) {
        loadPlugin(plugin, extensions);
    }
    options.engine.extend(extensions, backEnd_,
                          split_.empty() ? std::nullopt : std::optional(split_));
    if (backEnd_ == "openal") {
        // Even its loopback device makes OpenAL try the machine's sound systems.
        options.engine.backEnd = [make = options.engine.backEnd](const MixSettings& settings) {
            const MutedSoundSystems muted;
            return make(settings);
        };
    }

    if (listener_) {
        world.listener = parsePose(*listener_);
    }
    for (const std::string& event : events_) {
        world.events.push_back(EventRequest::parse(event));
    }
    for (const std::string& touch : touches_) {
        world.touches.push_back(TouchRequest::parse(touch));
    }
    return options;
}

} // namespace scenesound::core::app
