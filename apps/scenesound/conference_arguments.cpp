#include "apps/scenesound/conference_arguments.h"

#include "apps/scenesound/console.h"
#include "apps/scenesound/head_arguments.h"
#include "apps/scenesound/option_kinds.h"
#include "apps/scenesound/typed_commands.h"
#include "renderer/tracking/head_tracker.h"
#include "services/conference/conference_commands.h"

#include <cstdlib>
#include <fstream>

namespace scenesound::core::app {

namespace {

constexpr const char* conferenceExamples = R"(Examples:
  scenesound conference -o calls.wav
  scenesound conference --bind 0.0.0.0 --talk microphone --priority desk=1
  scenesound conference --bind 0.0.0.0 --register sip:me@example.org --password-file secret
  scenesound conference scenes/meeting.wrl --tie desk=Walker --music waltz.ogg

While it runs it takes commands, such as 'place desk left'. Type 'help' for all of them.)";

/// The first line of the file, or else the variable.
std::optional<std::string> readSipPassword(const std::string& file)
{
    if (file.empty()) {
        const char* variable = std::getenv("SCENESOUND_SIP_PASSWORD");
        return variable != nullptr ? std::optional<std::string>(variable) : std::nullopt;
    }

    std::ifstream stream(file);
    std::string line;
    if (!std::getline(stream, line)) {
        throw Error("cannot read a password from " + inQuotes(file));
    }
    return line.substr(0, line.find('\r'));
}

/// Returns whether to go on.
bool obeyTypedLine(Conference& conference, const std::string& line, HeadTracker* tracker)
{
    if (line == "quit") {
        return false;
    }
    try {
        if (!line.empty()) {
            std::ranges::for_each(obeyInConference(conference, line), note);
        } else if (tracker != nullptr && tracker->isLive()) {
            recentreTracker(*tracker, conference.time());
        }
    } catch (const Error& error) {
        note(error.what());
    }
    return true;
}

} // namespace

void ConferenceArguments::addTo(CLI::App& command)
{
    command.footer(conferenceExamples);
    command.add_option("-o,--output", recording_, "Record what is heard, as render would")
        ->type_name("FILE");
    addCallArguments(command);
    addTalkerArguments(command);
}

void ConferenceArguments::addCallArguments(CLI::App& command)
{
    const auto add = [&](const std::string& name, auto& value, const std::string& placeholder,
                         const std::string& help) {
        return command.add_option(name, value, help)->type_name(placeholder)->group("Calls");
    };

    addBindOption(command, bind_, "0.0.0.0 is everywhere").group("Calls");
    add("--port", port_, "N", "For SIP over UDP; 0 takes a free one. Default: 5060")
        ->check(between(0, 65535));
    add("--call", callees_, "URI", "Place a call, such as sip:desk@host:5060. Repeatable")
        ->allow_extra_args(false);

    CLI::Option* account = add("--register", account_, "URI", "An account, such as sip:me@host");
    add("--auth-user", login_, "NAME", "The account's login. Default: the user in its URI")
        ->needs(account);
    add("--password-file", passwordFile_, "FILE",
        "Its first line is the password. Default: the variable SCENESOUND_SIP_PASSWORD")
        ->needs(account);

    add("--talk", talk_, "SOURCE",
        "What callers hear: microphone, microphone:NAME, or a file in a loop. Default: silence");
    add("--max-calls", mostCalls_, "N", "Further callers find it busy. Default: 16")
        ->check(between(1, AgentSettings::callLimit));
    add("--timeout", timeout_, "S", "End a call from which nothing comes for so long. Default: 10")
        ->check(between(0.5, 1e7));
}

void ConferenceArguments::addTalkerArguments(CLI::App& command)
{
    addWish(command, "place", "WHERE",
            "Fix a caller's place: ahead, left, right, behind, or AZIMUTH[,ELEVATION] in degrees, "
            "positive to the left. NAME is the user in its URI, or user@host");
    addWish(command, "priority", "N", "The highest sits ahead, and the next ones beside it");
    addWish(command, "tie", "NODE", "Have a caller's voice follow a node of the scene");
    addWish(command, "gain", "DB", "Make one louder or softer than the others");

    command
        .add_option("--music", music_,
                    "Give a file, or with --allow-network a stream, a place. Its NAME is music. "
                    "Repeatable")
        ->type_name("FILE|URL")
        ->allow_extra_args(false)
        ->group("Talkers");
    command
        .add_option("--media-root", mediaRoot_, "Take the files of music and --talk only from here")
        ->type_name("DIR")
        ->group("Talkers");
    command
        .add_flag("--no-level-control", noLevelControl_, "Leave each talker as loud as it comes")
        ->group("Talkers");
}

void ConferenceArguments::addWish(CLI::App& command, const std::string& verb,
                                  const std::string& value, const std::string& help)
{
    const std::string refusal = "--" + verb + " takes NAME=" + value + ", and not ";
    const auto take = [this, verb, refusal](const std::vector<std::string>& texts) {
        for (std::string text : texts) {
            const std::size_t equals = text.find('=');
            if (equals == 0 || equals >= text.size() - 1 || text.find(' ') < equals) {
                throw ArgumentError(refusal + inQuotes(text));
            }
            text[equals] = ' ';
            wishes_.push_back(std::string(verb).append(" ").append(text));
        }
    };
    command.add_option_function<std::vector<std::string>>("--" + verb, take, help + ". Repeatable")
        ->type_name("NAME=" + value)
        ->allow_extra_args(false)
        ->group("Talkers");
}

void ConferenceArguments::run(const SceneOptions& scene, const DeviceSettings& device) const
{
    ConferenceSettings settings{.agent = {},
                                .talk = talk_,
                                .mediaRoot = {},
                                .controlsLevels = !noLevelControl_,
                                .recording = recording_,
                                .report = note};
    if (!mediaRoot_.empty()) {
        settings.mediaRoot.emplace(mediaRoot_);
    }
    AgentSettings& agent = settings.agent;
    agent.local = {bind_, port_};
    agent.mostCalls = mostCalls_.value_or(agent.mostCalls);
    agent.timeout = timeout_.value_or(agent.timeout);
    if (!account_.empty()) {
        agent.account = {SipAddress::parse(account_), login_, readSipPassword(passwordFile_)};
        if (agent.account->address.user.empty()) {
            throw ArgumentError("--register takes a URI with a user, such as sip:me@host");
        }
    }

    // Besides the sound systems, libre would write a line for each malformed packet.
    const MutedSoundSystems muted;
    catchInterrupts();
    Warnings warnings(scene.isStrict);
    Conference conference(settings, scene.file, scene.engine, device, warnings.diagnostics());
    warnings.finishLoading();

    for (const std::string& wish : wishes_) {
        obeyInConference(conference, wish);
    }
    for (const std::string& source : music_) {
        conference.playMusic(source);
    }
    for (const std::string& callee : callees_) {
        conference.call(callee);
    }
    note("listening at " + conference.uri() + "; 'help' lists the commands, and Ctrl-C stops");
    if (talk_.empty()) {
        note("callers hear silence; --talk microphone lets them hear you");
    }

    TypedLines typed;
    conference.run([&] {
        const auto obey = [&](const std::string& line) {
            return obeyTypedLine(conference, line, scene.engine.mix.tracker.get());
        };
        return std::ranges::all_of(typed.take(), obey) && !isInterrupted();
    });
    std::ranges::for_each(conference.describe(), note);
    reportTracker(scene.engine);
}

} // namespace scenesound::core::app
