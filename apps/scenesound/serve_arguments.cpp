#include "apps/scenesound/serve_arguments.h"

#include "apps/scenesound/console.h"
#include "apps/scenesound/head_arguments.h"
#include "apps/scenesound/option_kinds.h"
#include "services/live_session.h"
#include "services/server/server_ports.h"

#include <charconv>

namespace scenesound::core::app {
namespace {

constexpr std::uint16_t usualOscPort = 4001;
constexpr std::uint16_t usualBergenPort = 5900;

constexpr const char* serveExamples = R"(Examples:
  scenesound serve --layout binaural --media-root sounds
  scenesound serve scenes/village.wrl --bind 0.0.0.0 --osc-port 9000 -o session.flac
  oscsend localhost 4001 /source/1/tone f 440
  oscsend localhost 4001 /source/1/position fff -2 0 0
  oscsend localhost 4001 /source/1/play

OSC addresses. Metres, with x right, y up and -z ahead; degrees, with yaw to the left:
  /source/H/sample FILE, /tone HZ, /noise     make the source H, a number or a name
  /source/H/play, /pause, /stop, /delete, /loop 0|1, /gain G, /state
  /source/H/position X Y Z, /direction X Y Z, /cone INNER OUTER GAIN
  /source/H/law inverse REF ROLLOFF MIN_GAIN MAX_GAIN | clamped REF ROLLOFF NEAREST FARTHEST
                | linear REF FALLOFF_DISTANCE | factor REF FACTOR | none
  /listener/position X Y Z, /listener/orientation YAW PITCH ROLL
  /scene/send NODE.field VALUE, /scene/touch NODE, /gain G, /reset, /ping, /server/state
  /adm/obj/N/..., /adm/lis/...                ADM-OSC 1.0; object N is the source N
A host is one client. With /client/NAME before each address, a program is one of its own.

Bergen has the same as 'H position X Y Z', 'H orientation YAW PITCH ROLL', 'H law ...' and
'-1 listener position X Y Z', beside its own commands. docs/server.md has them all.)";

std::pair<int, std::filesystem::path> parseAdmObject(const std::string& text)
{
    int number = 0;
    const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (error != std::errc() || number < 1 || *stop != '=') {
        throw ArgumentError(
            "--object takes a number from 1 and a file, as in 1=bell.wav, and not " +
            inQuotes(text));
    }
    return {number, stop + 1};
}

LiveSession openServedSession(const SceneOptions& scene, const DeviceSettings& device,
                              const std::filesystem::path& recording, Diagnostics& diagnostics)
{
    try {
        const MutedSoundSystems muted;
        return {scene.file, scene.engine, device, recording, diagnostics};
    } catch (const DeviceError& error) {
        throw Error(std::string(error.what()) + ". To record without one: --device none -o FILE");
    }
}

std::string summaryOf(const ServerCounts& counts, const HostedEngine& engine)
{
    return "messages: " + std::to_string(counts.followed) + " followed, " +
           std::to_string(counts.refused) + " refused, " + std::to_string(counts.dropped) +
           " dropped; dropouts: " + std::to_string(engine.underruns());
}

} // namespace

void ServeArguments::addTo(CLI::App& command)
{
    command.footer(serveExamples);
    addBindOption(command, host_, "0.0.0.0 is for all who can reach this machine");
    command
        .add_option("--osc-port", oscPort_,
                    "UDP, with 0 for any. Default: 4001, but none if only --bergen-port is given")
        ->check(between(0, 65535))
        ->type_name("PORT");
    command
        .add_option("--bergen-port", bergenPort_,
                    "UDP, with 0 for any. Default: 5900, but none if only --osc-port is given")
        ->check(between(0, 65535))
        ->type_name("PORT");
    command
        .add_option("--reply-port", settings_.replyPort,
                    "For OSC's replies, with 0 for the sender's own. Default: that, but 4002 for "
                    "ADM-OSC")
        ->check(between(0, 65535))
        ->type_name("PORT");
    addChoice(command, "--bergen-version", bergenVersion_, {"0.4.1", "0.5"},
              "How a ping is answered. The commands of both are always understood");
    command
        .add_option("--media-root", settings_.mediaRoot,
                    "Clients can play the files within it, and no others. Default: the current "
                    "directory")
        ->type_name("DIR");
    command
        .add_option("--object", objects_,
                    "Loop a file as ADM-OSC's object N, for any client to move. Repeatable")
        ->allow_extra_args(false)
        ->type_name("N=FILE");
    command.add_option("-o,--output", recording_, "Record what is played")->type_name("FILE");
    addLimitsTo(command);
}

void ServeArguments::addLimitsTo(CLI::App& command)
{
    const auto addLimit = [&command](const char* name, auto& value, double least,
                                     const std::string& help) {
        return command
            .add_option(name, value, help + ". Default: " + toText(static_cast<double>(value)))
            ->check(between(least, 1e7))
            ->type_name("N");
    };
    addLimit("--client-timeout", settings_.clientTimeout, 0,
             "A client that is silent for so long loses its sounds; 0 is never")
        ->type_name("S");
    addLimit("--max-clients", settings_.maxClients, 1, "The most clients at once");
    addLimit("--max-sources", settings_.maxSources, 1, "The most sources of one client");
    addLimit("--max-total-sources", settings_.maxTotalSources, 1, "The most of all together");
    addLimit("--max-rate", settings_.maxRate, 1, "The most messages a second of one client");
}

ServerSettings ServeArguments::settingsFor(const SceneOptions& scene) const
{
    ServerSettings settings = settings_;
    settings.claimsLaterBergen = bergenVersion_ == "0.5";
    settings.hasScene = !scene.file.empty();
    settings.allowsNetwork = scene.engine.world.urls.allowsNetwork;
    for (const std::string& text : objects_) {
        if (!settings.objects.insert(parseAdmObject(text)).second) {
            throw ArgumentError("--object gives one number twice, in " + inQuotes(text));
        }
    }
    return settings;
}

void ServeArguments::run(const SceneOptions& scene, const DeviceSettings& device) const
{
    const ServerSettings settings = settingsFor(scene);

    ServerPorts ports;
    std::string addresses;
    if (oscPort_ || !bergenPort_) {
        const Endpoint endpoint{host_, oscPort_.value_or(usualOscPort)};
        addresses = "OSC on " + ports.open(ServerProtocol::Osc, endpoint).text();
    }
    if (bergenPort_ || !oscPort_) {
        const Endpoint endpoint{host_, bergenPort_.value_or(usualBergenPort)};
        appendToList(addresses, "Bergen on " + ports.open(ServerProtocol::Bergen, endpoint).text(),
                     " and ");
    }

    Warnings warnings(scene.isStrict);
    LiveSession session = openServedSession(scene, device, recording_, warnings.diagnostics());
    warnings.finishLoading();

    HostedEngine& engine = session.engine();
    SoundServer server(
        engine, scene.engine.world, settings,
        [&ports](ServerProtocol protocol, const PeerAddress& peer, std::string_view bytes) {
            ports.send(protocol, peer, bytes);
        },
        [](const std::string& text) {
            print({{}, 0, text}, "warning");
        });

    catchInterrupts();
    note("serving " + addresses + ", with the files in " + server.mediaRoot().string() +
         "; Ctrl-C stops");

    const auto start = std::chrono::steady_clock::now();
    session.run([&] {
        ports.deliver(
            server,
            std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
        return !isInterrupted();
    });

    reportTracker(scene.engine);
    note(summaryOf(server.counts(), engine));
}

} // namespace scenesound::core::app
