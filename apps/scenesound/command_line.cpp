#include "apps/scenesound/command_line.h"

#include "apps/scenesound/bake_arguments.h"
#include "apps/scenesound/completion.h"
#include "apps/scenesound/conference_arguments.h"
#include "apps/scenesound/console.h"
#include "apps/scenesound/head_arguments.h"
#include "apps/scenesound/manual.h"
#include "apps/scenesound/option_kinds.h"
#include "apps/scenesound/scene_arguments.h"
#include "apps/scenesound/serve_arguments.h"
#include "apps/scenesound/view_arguments.h"

#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <algorithm>
#include <iostream>

namespace scenesound::core::app {
namespace {

/// In seconds.
constexpr double longestDuration = 1e7;

/// In milliseconds. What answers to a user must be prompt, and what only plays can be safe.
constexpr int viewLatency = 80;
constexpr int playLatency = 200;
constexpr int serveLatency = 60;
constexpr int conferenceLatency = 30;
constexpr int trackedLatency = 40;

constexpr const char* generalExamples = R"(Examples:
  scenesound view scenes/village.wrl
  scenesound play scenes/flyby.wrl
  scenesound render scenes/thunder.x3dv -o thunder.flac --duration 10
  scenesound inspect scenes/surround-room.x3d --at 2
  scenesound map scenes/village.wrl -o village.png
  scenesound bake scenes/flyby.wrl -o flyby.opus

'scenesound COMMAND --help' lists the options.
Exit status: 0 done (warnings allowed), 1 failed, 2 wrong usage.)";

constexpr const char* viewExamples = R"(Examples:
  scenesound view scenes/village.wrl
  scenesound view scenes/flyby.wrl --overlays all --layout binaural
  scenesound view scenes/movie.x3d --screenshot movie.png --at 2 --size 1920x1080

In the window, F1 shows the keys.)";

constexpr const char* renderExamples = R"(Examples:
  scenesound render scenes/flyby.wrl -o flyby.wav
  scenesound render scenes/flyby.wrl -o chase.ogg --viewpoint Chase --duration 8
  scenesound render scenes/minimal.wrl -o left.wav --listener 2,0,2,-45
  scenesound render scenes/surround-room.x3d -o room.wav --layout 5.1
  scenesound render scenes/movie.x3d -o pause.wav --duration 5 \
      --send 1:Movie.pauseTime=now --send 2:Movie.resumeTime=now)";

constexpr const char* playExamples = R"(Examples:
  scenesound play scenes/stereo-speakers.wrl
  scenesound play scenes/thunder.x3dv --viewpoint Halfway --duration 10
  scenesound play scenes/flyby.wrl --layout binaural
  scenesound play --soundtrack flyby.sss --tracker opentrack://:4242
  scenesound play --test-speakers --layout scenes/dome.json --device jack)";

constexpr const char* bakeExamples = R"(Examples:
  scenesound bake scenes/flyby.wrl -o flyby.sss --duration 8
  scenesound bake scenes/village.wrl -o village.opus --order 3 --viewpoint Porch
  scenesound bake scenes/tracking/sources.csv -o sources.wav --temperature 5 --humidity 40

play, view and render take the result as --soundtrack.)";

constexpr const char* inspectExamples = R"(Examples:
  scenesound inspect scenes/stereo-speakers.wrl
  scenesound inspect scenes/flyby.wrl --at 3 --json
  scenesound inspect scenes/synthesiser.x3dv --graph | dot -Tsvg -o graph.svg)";

constexpr const char* mapExamples = R"(Examples:
  scenesound map scenes/village.wrl -o village.png
  scenesound map scenes/flyby.wrl -o flyby.svg --at 3 --height 1.6 --area=-100,-100,100,100)";

/// All that the arguments can say. Only one subcommand is given, so they share it.
struct Arguments {
    SceneArguments scene;
    std::string output;
    std::optional<double> duration;
    DeviceSettings device;
    std::optional<double> latency; ///< In milliseconds.
    double time = 0;
    bool wantsJson = false;
    bool wantsGraph = false;
    std::vector<std::string> outputStreams;
    bool testsSpeakers = false;
    MapSettings map;
    ViewArguments view;
    BakeArguments bake;
    HeadArguments head;
    ServeArguments serve;
    ConferenceArguments conference;
};

void addTiming(CLI::App& command, Arguments& arguments, const std::string& durationHelp,
               const std::string& rateHelp)
{
    command.add_option("--duration", arguments.duration, durationHelp)
        ->check(between(0, longestDuration))
        ->type_name("S");
    command.add_option("--rate", arguments.device.rate, rateHelp)
        ->check(between(4000, 768000))
        ->type_name("HZ");
}

void addDevice(CLI::App& command, Arguments& arguments, int usualLatency)
{
    command
        .add_option("--device", arguments.device.name,
                    "As 'scenesound devices' lists it, or none. Default: OpenAL's, or jack above 8 "
                    "channels")
        ->type_name("NAME");
    command
        .add_option(
            "--latency", arguments.latency,
            "How much sound the device holds ready. Default: " + std::to_string(usualLatency) +
                ", but " + std::to_string(trackedLatency) + " with a live tracker")
        ->check(between(10, 5000))
        ->type_name("MS");
}

void addOutputStreams(CLI::App& command, Arguments& arguments)
{
    command
        .add_option("--stream-out", arguments.outputStreams,
                    "Write the StreamAudioDestinations that have this streamIdentifier to a file")
        ->type_name("NAME=FILE")
        ->allow_extra_args(false);
}

void addMoment(CLI::App& command, Arguments& arguments)
{
    command.add_option("--at", arguments.time, "Seconds after the load. Default: 0")
        ->check(between(0, longestDuration))
        ->type_name("S");
}

/// Lets one of the other options stand in for the scene.
void requireSceneOr(CLI::App& command, CLI::Option& scene, std::vector<const CLI::Option*> others)
{
    others.push_back(scene.required(false));
    command.callback([others] {
        if (std::ranges::all_of(others, &CLI::Option::empty)) {
            throw CLI::RequiredError("SCENE");
        }
    });
}

CLI::App& addView(CLI::App& program, Arguments& arguments)
{
    CLI::App& command =
        *program.add_subcommand("view", "Walk through a scene, and see and hear its sounds");
    command.footer(viewExamples);
    arguments.view.addTo(command);
    addTiming(command, arguments, "Close the window after so long", "Default: the device's own");
    addDevice(command, arguments, viewLatency);
    arguments.scene.addTo(command).required(false);
    arguments.head.addTo(command);
    return command;
}

CLI::App& addRender(CLI::App& program, Arguments& arguments)
{
    CLI::App& command = *program.add_subcommand("render", "Write a scene's sound to a file");
    command.footer(renderExamples);
    command
        .add_option("-o,--output", arguments.output,
                    "The extension tells the format: .wav (32-bit float), .flac, .ogg, .mp3, ...")
        ->required()
        ->type_name("FILE");
    addTiming(command, arguments,
              "Default: until the last sound has arrived, or 30 s if something loops",
              "Default: 48000");
    addOutputStreams(command, arguments);
    CLI::Option& scene = arguments.scene.addTo(command);
    requireSceneOr(command, scene, {&arguments.head.addTo(command)});
    return command;
}

CLI::App& addBake(CLI::App& program, Arguments& arguments)
{
    CLI::App& command = *program.add_subcommand(
        "bake", "Write a scene's sound as a soundtrack, for a head that turns as it plays");
    command.footer(bakeExamples);
    arguments.bake.addTo(command);
    addTiming(command, arguments,
              "Default: until the last sound has arrived, or 30 s if something loops",
              "Of an ambisonic file. Default: 44100, but 48000 for .opus");
    arguments.scene.addTo(command);
    return command;
}

CLI::App& addPlay(CLI::App& program, Arguments& arguments)
{
    CLI::App& command = *program.add_subcommand("play", "Play a scene on a sound device");
    command.footer(playExamples);
    addTiming(command, arguments, "Default: until the last sound has arrived, or Ctrl-C",
              "Default: the device's own");
    addDevice(command, arguments, playLatency);
    addOutputStreams(command, arguments);
    CLI::Option* test =
        command.add_flag("--test-speakers", arguments.testsSpeakers,
                         "In place of a scene, noise from each speaker of the layout in turn");

    CLI::Option& scene = arguments.scene.addTo(command);
    CLI::Option& soundtrack = arguments.head.addTo(command);
    test->excludes(&scene, &soundtrack);
    requireSceneOr(command, scene, {test, &soundtrack});
    return command;
}

/// A subcommand that plays until it is stopped, with or without a scene.
template <typename OwnArguments>
CLI::App& addService(CLI::App& command, OwnArguments& own, Arguments& arguments, int usualLatency)
{
    own.addTo(command);
    addTiming(command, arguments, "Default: until Ctrl-C", "Default: the device's own");
    addDevice(command, arguments, usualLatency);
    arguments.scene.addTo(command).required(false);
    arguments.head.addTo(command);
    return command;
}

CLI::App& addDevices(CLI::App& program, Arguments& arguments)
{
    CLI::App& command =
        *program.add_subcommand("devices", "List the sound devices that play can use");
    command.footer("");
    command.add_flag("--json", arguments.wantsJson, "Print JSON");
    return command;
}

void addInspect(CLI::App& program, Arguments& arguments)
{
    CLI::App& command = *program.add_subcommand(
        "inspect",
        "List each sound and why a silent one is silent, the Viewpoints and the TouchSensors");
    command.footer(inspectExamples);
    addMoment(command, arguments);
    CLI::Option* json = command.add_flag("--json", arguments.wantsJson, "Print JSON");
    command.add_flag("--graph", arguments.wantsGraph, "Print the flow graph, for Graphviz")
        ->excludes(json);
    arguments.scene.addTo(command);
}

PlanArea parseArea(const std::string& text)
{
    constexpr double farthest = 1e12;
    constexpr double smallest = 1e-3;
    const std::vector<double> numbers = parseNumbers(text);
    if (numbers.size() == 4) {
        PlanArea area(PlanPoint(numbers[0], numbers[1]));
        area.extend(PlanPoint(numbers[2], numbers[3]));
        if (area.sizes().minCoeff() >= smallest &&
            area.min().norm() + area.max().norm() < farthest) {
            return area;
        }
    }
    throw ArgumentError("--area takes two opposite corners as X,Z,X,Z, and not " + inQuotes(text));
}

CLI::App& addMap(CLI::App& program, Arguments& arguments)
{
    CLI::App& command =
        *program.add_subcommand("map", "Draw a scene from above, with its level as colour");
    command.footer(mapExamples);
    MapSettings& map = arguments.map;

    command.add_option("-o,--output", arguments.output, "A .png or .svg file")
        ->required()
        ->type_name("FILE");
    addMoment(command, arguments);
    command
        .add_option("--height", map.plan.height,
                    "Of the plane that is shown. Default: the listener's, if sound reaches that")
        ->check(between(-1e12, 1e12))
        ->type_name("Y");
    command
        .add_option_function<std::string>(
            "--area", [&map](const std::string& text) { map.plan.area = parseArea(text); },
            "Two opposite corners. Default: round the sounds")
        ->type_name("X,Z,X,Z");
    command
        .add_option_function<std::string>(
            "--size",
            [&map](const std::string& text) {
                const auto size = parseSize(text, MapSettings::leastSize);
                map.width = size[0];
                map.height = size[1];
            },
            "In pixels. Default: 1000x760")
        ->type_name("WxH");
    command.add_flag("--playing", map.plan.isOnlyPlaying,
                     "Only the Sounds that play at that moment");
    arguments.scene.addTo(command);
    return command;
}

/// In seconds.
double latencyOf(const Arguments& arguments, int usualLatency)
{
    return arguments.latency.value_or(arguments.head.hasLiveTracker() ? trackedLatency
                                                                      : usualLatency) /
           1000;
}

/// Soundtracks are for headphones. But binaural ones that play alone need no head to be loaded.
SceneOptions resolveScene(const Arguments& arguments, SceneDefaults defaults, bool mayHaveScene)
{
    if (arguments.head.hasLiveTracker() && defaults.clock != Clock::Real) {
        throw ArgumentError("a live tracker is for play and view; a file is written under a "
                            "--tracker that is a CSV file of timed poses");
    }
    const std::shared_ptr<Playlist> playlist = arguments.head.openPlaylist();
    if (playlist &&
        (mayHaveScene || !std::ranges::all_of(playlist->soundtracks(), &Soundtrack::isBinaural))) {
        defaults.layout = "binaural";
    }

    SceneOptions scene = arguments.scene.resolve(defaults);
    scene.engine.duration = arguments.duration;
    scene.engine.mix.playlist = playlist;
    arguments.head.track(scene.engine);
    scene.outputStreams = parseStreamPaths("--stream-out", arguments.outputStreams);
    return scene;
}

} // namespace

ExitStatus runCommandLine(int argumentCount, const char* const* argumentTexts)
{
    CLI::App program("Hear an X3D or VRML world.", "scenesound");
    program.set_version_flag("--version", "scenesound " SCENESOUND_VERSION);
    program.require_subcommand(0, 1);
    program.footer(generalExamples);
    program.get_formatter()->column_width(36);

    // For the build, and so not listed.
    const CLI::Option* manual = program.add_flag("--print-manual")->group("");
    const CLI::Option* completion = program.add_flag("--print-completion")->group("");

    Arguments arguments;
    const CLI::App& view = addView(program, arguments);
    const CLI::App& render = addRender(program, arguments);
    const CLI::App& play = addPlay(program, arguments);
    const CLI::App& bake = addBake(program, arguments);
    addInspect(program, arguments);
    const CLI::App& map = addMap(program, arguments);
    const CLI::App& serve = addService(
        *program.add_subcommand("serve", "Play the sounds that other programs ask for over UDP"),
        arguments.serve, arguments, serveLatency);
    const CLI::App& conference = addService(
        *program.add_subcommand("conference", "Take SIP calls, and give each talker a place"),
        arguments.conference, arguments, conferenceLatency);
    const CLI::App& devices = addDevices(program, arguments);

    try {
        program.parse(argumentCount, argumentTexts);
    } catch (const CLI::Success& request) {
        program.exit(request);
        return ExitStatus::Done;
    } catch (const CLI::ParseError& error) {
        const auto given = program.get_subcommands();
        const std::string name = given.empty() ? "" : given.front()->get_name() + " ";
        throw ArgumentError(std::string(error.what()) + "; see 'scenesound " + name + "--help'");
    }
    if (!manual->empty() || !completion->empty()) {
        std::cout << (manual->empty() ? bashCompletionOf(program) : manualOf(program));
        return ExitStatus::Done;
    }
    if (program.get_subcommands().empty()) {
        std::cerr << program.help();
        return ExitStatus::WrongUsage;
    }

    SceneDefaults defaults = bake ? arguments.bake.defaults() : SceneDefaults();
    if (conference) {
        defaults.layout = "binaural";
    }
    if (play || serve || conference || (view && !arguments.view.wantsScreenshot())) {
        defaults.clock = Clock::Real;
    }
    SceneOptions scene =
        resolveScene(arguments, defaults, view || serve || conference || arguments.scene.hasFile());
    arguments.device.latency = latencyOf(arguments, view         ? viewLatency
                                                    : serve      ? serveLatency
                                                    : conference ? conferenceLatency
                                                                 : playLatency);

    if (view) {
        arguments.view.run(scene, arguments.device);
        reportTracker(scene.engine);
    } else if (serve) {
        arguments.serve.run(scene, arguments.device);
    } else if (conference) {
        arguments.conference.run(scene, arguments.device);
    } else if (bake) {
        arguments.bake.run(scene, arguments.device.rate);
    } else if (render) {
        BlockFormat& format = scene.engine.mix.format;
        format.rate = arguments.device.rate ? *arguments.device.rate : format.rate;
        scene.engine.loopLimit = usualLoopLimit;
        run(RenderCommand{scene, arguments.output});
    } else if (devices) {
        run(DevicesCommand{arguments.wantsJson});
    } else if (arguments.testsSpeakers) {
        run(SpeakerTestCommand{scene.engine.mix.layout, arguments.device, arguments.duration});
    } else if (play) {
        run(PlayCommand{scene, arguments.device});
    } else if (map) {
        run(MapCommand{scene, arguments.time, arguments.map, arguments.output});
    } else {
        run(InspectCommand{scene, arguments.time, arguments.wantsJson, arguments.wantsGraph});
    }
    return ExitStatus::Done;
}

} // namespace scenesound::core::app
