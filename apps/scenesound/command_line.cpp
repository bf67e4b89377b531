#include "apps/scenesound/command_line.h"

#include "apps/scenesound/bake_arguments.h"
#include "apps/scenesound/cluster_arguments.h"
#include "apps/scenesound/completion.h"
#include "apps/scenesound/conference_arguments.h"
#include "apps/scenesound/console.h"
#include "apps/scenesound/examples.h"
#include "apps/scenesound/head_arguments.h"
#include "apps/scenesound/manual.h"
#include "apps/scenesound/map_arguments.h"
#include "apps/scenesound/option_kinds.h"
#include "apps/scenesound/receive_arguments.h"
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
constexpr int receiveLatency = 80;
constexpr int trackedLatency = 40;

/// It has to cover the network, and all that a receiver's device holds ready.
constexpr int streamLatency = 300;

/// All that the arguments can say. Only one subcommand is given, so they share it.
struct Arguments {
    SceneArguments scene;
    std::string output;
    std::optional<double> duration;
    DeviceSettings device;
    std::optional<double> latency; ///< In milliseconds.
    double time = 0;
    int usualLatency = 0; ///< That of the subcommand that is given.
    bool wantsJson = false;
    bool wantsGraph = false;
    bool testsSpeakers = false;
    std::vector<std::string> outputStreams;
    std::optional<std::string> sound;
    std::string plot;
    MapSettings map;
    ViewArguments view;
    BakeArguments bake;
    HeadArguments head;
    ServeArguments serve;
    ConferenceArguments conference;
    ClusterArguments cluster;
    ReceiveArguments receive;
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

std::string trackerException()
{
    return ", but " + std::to_string(trackedLatency) + " with a live tracker";
}

/// `exceptions` tells where the usual latency does not hold.
void addDevice(CLI::App& command, Arguments& arguments, int usualLatency,
               const std::string& exceptions = trackerException())
{
    command.preparse_callback(
        [&arguments, usualLatency](std::size_t) { arguments.usualLatency = usualLatency; });
    command
        .add_option("--device", arguments.device.name,
                    "As 'scenesound devices' lists it, or none. Default: OpenAL's, or jack above 8 "
                    "channels")
        ->type_name("NAME");
    command
        .add_option("--latency", arguments.latency,
                    "How much sound the device holds ready. Default: " +
                        std::to_string(usualLatency) + exceptions)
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
    arguments.cluster.addShard(command);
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
              "Default: the device's own, or 48000 with --stream-to");
    addDevice(command, arguments, playLatency,
              trackerException() + ". With --stream-to, how far ahead the sound is sent: " +
                  std::to_string(streamLatency));
    addOutputStreams(command, arguments);
    arguments.cluster.addStreamTargets(command).excludes("--device");
    arguments.cluster.addShard(command);
    CLI::Option* test =
        command.add_flag("--test-speakers", arguments.testsSpeakers,
                         "In place of a scene, noise from each speaker of the layout in turn");

    CLI::Option& scene = arguments.scene.addTo(command);
    CLI::Option& soundtrack = arguments.head.addTo(command);
    test->excludes(&scene, &soundtrack)->excludes("--shard");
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

CLI::App& addReceive(CLI::App& program, Arguments& arguments)
{
    CLI::App& command = *program.add_subcommand(
        "receive", "Play what 'play --stream-to' sends, in step with other machines");
    command.footer(receiveExamples);
    arguments.receive.addTo(command);
    addTiming(command, arguments, "Default: until Ctrl-C", "Default: the device's own");
    addDevice(command, arguments, receiveLatency, "");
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

CLI::App& addMap(CLI::App& program, Arguments& arguments)
{
    CLI::App& command =
        *program.add_subcommand("map", "Draw a scene from above, with its level as colour");
    command.footer(mapExamples);
    command.add_option("-o,--output", arguments.output, "A .png or .svg file")
        ->required()
        ->type_name("FILE");
    addMoment(command, arguments);
    addMapArguments(command, arguments.map);
    arguments.scene.addTo(command);
    return command;
}

CLI::App& addImpulse(CLI::App& program, Arguments& arguments)
{
    CLI::App& command = *program.add_subcommand(
        "impulse", "Take the response from a Sound to the listener, and measure the room");
    command.footer(impulseExamples);
    command.add_option("-o,--output", arguments.output, "Write the response, as render would")
        ->type_name("FILE");
    command
        .add_option("--sound", arguments.sound,
                    "A DEF name, or @2 for the second that inspect lists. Default: the loudest")
        ->type_name("NAME");
    addMoment(command, arguments);
    addTiming(command, arguments, "Default: until the response has died away", "Default: 48000");
    command.add_option("--plot", arguments.plot, "Draw it and its figures, as .png or .svg")
        ->type_name("FILE");
    command.add_flag("--json", arguments.wantsJson, "Print JSON");
    arguments.scene.addTo(command);
    return command;
}

/// In seconds.
double latencyOf(const Arguments& arguments)
{
    int usual = arguments.usualLatency;
    if (arguments.cluster.streams()) {
        usual = streamLatency;
    } else if (arguments.head.hasLiveTracker()) {
        usual = trackedLatency;
    }
    return arguments.latency.value_or(usual) / 1000;
}

/// Soundtracks are for headphones. But binaural ones that play alone need no head to be loaded.
SceneOptions resolveScene(const Arguments& arguments, SceneDefaults defaults, bool mayHaveScene)
{
    if (arguments.head.hasLiveTracker() && defaults.clock != Clock::Real) {
        throw ArgumentError("a live tracker is for play and view; a file is written under a "
                            "--tracker that is a CSV file of timed poses");
    }
    const Shard shard = arguments.cluster.shard();
    if (arguments.head.hasLiveTracker() && !shard.isWhole()) {
        throw ArgumentError("shards cannot agree on a live tracker; give each the same CSV file of "
                            "timed poses");
    }
    const std::shared_ptr<Playlist> playlist = arguments.head.openPlaylist();
    if (playlist &&
        (mayHaveScene || !std::ranges::all_of(playlist->soundtracks(), &Soundtrack::isBinaural))) {
        defaults.layout = "binaural";
    }

    SceneOptions scene = arguments.scene.resolve(defaults);
    scene.engine.duration = arguments.duration;
    scene.engine.world.sound.shard = shard;
    scene.engine.mix.playlist = playlist;
    arguments.head.track(scene.engine);
    scene.outputStreams = parseStreamPaths("--stream-out", arguments.outputStreams);
    return scene;
}

/// For a file, where no device has a say in the rate.
SceneOptions withRate(SceneOptions scene, std::optional<int> rate)
{
    if (rate) {
        scene.engine.mix.format.rate = *rate;
    }
    return scene;
}

/// Later versions of CLI11 would take the examples for a paragraph, and fill their lines anew.
template <typename Formatter>
void layOutHelp(Formatter& formatter)
{
    formatter.column_width(36);
    if constexpr (requires { formatter.enable_footer_formatting(false); }) {
        formatter.enable_footer_formatting(false);
    }
}

/// Gives a status if that is all there is to do, as for --help. Throws an ArgumentError.
std::optional<ExitStatus> parse(CLI::App& program, int argumentCount,
                                const char* const* argumentTexts)
{
    // For the build, and so not listed.
    const CLI::Option* manual = program.add_flag("--print-manual")->group("");
    const CLI::Option* completion = program.add_flag("--print-completion")->group("");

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
    return std::nullopt;
}

} // namespace

ExitStatus runCommandLine(int argumentCount, const char* const* argumentTexts)
{
    CLI::App program("Hear an X3D or VRML world.", "scenesound");
    program.set_version_flag("--version", "scenesound " SCENESOUND_VERSION);
    program.require_subcommand(0, 1);
    program.footer(generalExamples);
    layOutHelp(*program.get_formatter());

    Arguments arguments;
    const CLI::App& view = addView(program, arguments);
    const CLI::App& render = addRender(program, arguments);
    const CLI::App& play = addPlay(program, arguments);
    const CLI::App& bake = addBake(program, arguments);
    addInspect(program, arguments);
    const CLI::App& map = addMap(program, arguments);
    const CLI::App& impulse = addImpulse(program, arguments);
    const CLI::App& serve = addService(
        *program.add_subcommand("serve", "Play the sounds that other programs ask for over UDP"),
        arguments.serve, arguments, serveLatency);
    const CLI::App& conference = addService(
        *program.add_subcommand("conference", "Take SIP calls, and give each talker a place"),
        arguments.conference, arguments, conferenceLatency);
    const CLI::App& receive = addReceive(program, arguments);
    const CLI::App& devices = addDevices(program, arguments);

    if (const std::optional<ExitStatus> status = parse(program, argumentCount, argumentTexts)) {
        return *status;
    }

    arguments.device.latency = latencyOf(arguments);
    if (receive) {
        run(arguments.receive.resolve(arguments.device, arguments.duration));
        return ExitStatus::Done;
    }

    SceneDefaults defaults = bake ? arguments.bake.defaults() : SceneDefaults();
    if (conference) {
        defaults.layout = "binaural";
    }
    if (impulse) {
        defaults.accuracy = "full";
    }
    if (play || serve || conference || (view && !arguments.view.wantsScreenshot())) {
        defaults.clock = Clock::Real;
    }
    SceneOptions scene =
        resolveScene(arguments, defaults, view || serve || conference || arguments.scene.hasFile());
    const std::vector<StreamTarget> targets = arguments.cluster.targetsFor(scene.engine.mix.layout);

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
        scene.engine.loopLimit = usualLoopLimit;
        run(RenderCommand{withRate(scene, arguments.device.rate), arguments.output});
    } else if (impulse) {
        run(ImpulseCommand{withRate(scene, arguments.device.rate), arguments.time, arguments.sound,
                           arguments.wantsJson, arguments.output, arguments.plot});
    } else if (devices) {
        run(DevicesCommand{arguments.wantsJson});
    } else if (arguments.testsSpeakers) {
        run(SpeakerTestCommand{scene.engine.mix.layout, arguments.device, arguments.duration,
                               targets});
    } else if (play) {
        run(PlayCommand{scene, arguments.device, targets});
    } else if (map) {
        run(MapCommand{scene, arguments.time, arguments.map, arguments.output});
    } else {
        run(InspectCommand{scene, arguments.time, arguments.wantsJson, arguments.wantsGraph});
    }
    return ExitStatus::Done;
}

} // namespace scenesound::core::app
