#include "services/server/bergen_protocol.h"

#include "scenegraph/text.h"
#include "services/server/bergen_line.h"
#include "services/server/shared_commands.h"

namespace scenesound::core {

struct BergenProtocol::Command {
    Requester& requester;
    ClientIdentity identity;
    BergenLine line;

    /// It starts as what a refusal gives. Nothing for a command that expects none.
    std::optional<std::string> answer;
};

namespace {

std::string bergenSeconds(double seconds)
{
    const std::string millionths =
        std::to_string(1'000'000 + std::llround(seconds * 1e6) % 1'000'000);
    return std::to_string(std::llround(seconds * 1e6) / 1'000'000) + "." + millionths.substr(1);
}

std::optional<std::string> refusingAnswerTo(const BergenLine& line, const ServerSettings& settings)
{
    if (!line.isForServer()) {
        return line.verb == "getduration" ? std::optional(bergenSeconds(0)) : std::nullopt;
    }
    if (line.verb == "ping") {
        return settings.claimsLaterBergen ? "snerd 500" : "pong";
    }
    if (line.verb == "geterror") {
        return "the server is busy";
    }
    return line.verb == "new" && !line.chosenHandle ? std::optional("0") : std::nullopt;
}

template <typename Subject>
bool followSharedVerb(std::span<const SharedCommand<Subject>> commands, std::string_view verb,
                      Subject& subject, RemoteArguments arguments)
{
    const auto found = std::ranges::find(commands, verb, &SharedCommand<Subject>::verb);
    if (found != commands.end()) {
        found->follow(subject, arguments);
    }
    return found != commands.end();
}

} // namespace

void BergenProtocol::follow(Requester requester, std::string_view datagram)
{
    std::optional<BergenLine> line = BergenLine::parse(datagram);
    if (!line) {
        ++server_.counts.refused;
        server_.replies.tell(requester.address.host.text() +
                             " has sent a packet that is not of Bergen's form, HANDLE VERB ...");
        return;
    }

    Command command{
        requester, {ServerProtocol::Bergen, requester.address, {}}, std::move(*line), {}};
    command.answer = refusingAnswerTo(command.line, server_.pool.settings);
    try {
        followAsClient(command);
    } catch (const Error& error) {
        ++server_.counts.refused;
        refuse(command.identity, command.line.text, error.what());
        if (command.answer && command.line.verb == "geterror") {
            command.answer = error.what();
        }
    }
    if (command.answer) {
        reply(requester, *command.answer);
    }
}

void BergenProtocol::followAsClient(Command& command)
{
    RemoteClient& client = server_.clients.admit(command.identity);
    if (!server_.isWithinRate(client)) {
        ++server_.counts.dropped;
        if (client.rateWarnings.admits(server_.pool.now)) {
            refuse(command.identity, command.line.text, server_.rateRefusal());
        }
        return;
    }

    if (command.line.isForServer()) {
        followForServer(command, client);
    } else {
        followForSound(command, client);
    }
    ++server_.counts.followed;
}

void BergenProtocol::followForServer(Command& command, RemoteClient& client)
{
    const std::string& verb = command.line.verb;
    RemoteArguments arguments(command.line.arguments);
    if (verb == "new") {
        create(command, client);
    } else if (verb == "gain") {
        client.setGain(readRemoteGain(arguments));
    } else if (verb == "reset") {
        client.sources().clear();
    } else if (verb == "listener") {
        const std::string part = lowerCase(arguments.text("position or orientation"));
        if (!followSharedVerb(listenerCommands(), part, client, arguments)) {
            throw Error("a listener has a position and an orientation");
        }
    } else if (verb == "geterror") {
        const std::string refusal = std::exchange(client.lastRefusal, {});
        command.answer = refusal.empty() ? "ok" : refusal;
    } else if (verb == "cd" || verb == "kill") {
        throw Error("no client may stop the server or change its directory");
    } else if (verb != "ping") {
        throw Error("the server has no such command; it has ping, new, gain, reset, listener and "
                    "geterror");
    }
}

void BergenProtocol::create(Command& command, RemoteClient& client)
{
    const BergenLine& line = command.line;
    RemoteArguments arguments(line.arguments);
    if (!isOneOf(line.kind, {"sample", "tone", "whitenoise", "netstream"})) {
        throw Error("what is new is a sample, a tone, whitenoise or a netstream");
    }
    if (line.kind == "netstream" && !server_.pool.settings.allowsNetwork) {
        throw Error("a netstream has the server reach out to a host, and needs --allow-network");
    }
    const std::string file = line.kind == "sample" ? arguments.text("the file") : "";
    arguments.finish();

    const std::string handle =
        line.chosenHandle ? std::to_string(*line.chosenHandle) : unusedHandleOf(client);
    client.sources().erase(handle);
    RemoteSource& source = client.sourceOrNew(handle);
    if (command.answer) {
        command.answer = handle;
    }

    if (line.kind == "sample") {
        source.setSample(file, complaintOf(command));
    } else if (line.kind == "tone") {
        source.setTone(440);
    } else if (line.kind == "whitenoise") {
        source.setNoise();
    } else {
        source.setNetstream();
    }
}

void BergenProtocol::followForSound(Command& command, RemoteClient& client)
{
    const std::string handle = std::to_string(command.line.handle);
    const std::string& verb = command.line.verb;
    RemoteSource& source = client.source(handle);
    RemoteArguments arguments(command.line.arguments);

    if (verb == "play" && source.state() == RemoteSource::State::Playing) {
        return;
    }
    if (verb == "kill") {
        client.sources().erase(handle);
    } else if (verb == "getduration" && source.isLoading()) {
        command.answer.reset();
        source.afterLoading([this, requester = command.requester](double duration) mutable {
            reply(requester, bergenSeconds(duration));
        });
    } else if (verb == "getduration") {
        command.answer = bergenSeconds(source.duration());
    } else if (verb == "setfrequency" && source.isTone()) {
        const double frequency = arguments.number("the frequency", 0, server_.pool.rate / 2);
        arguments.finish();
        source.setTone(std::trunc(frequency));
    } else if (verb == "setsource" && source.netstream() != nullptr) {
        source.netstream()->setSource(arguments, complaintOf(command));
    } else if (verb == "setbuffer" && source.netstream() != nullptr) {
        source.netstream()->setBuffer(arguments);
    } else if (!followSharedVerb(sourceCommands(), verb == "amplitude" ? "gain" : verb, source,
                                 arguments)) {
        throw Error("this kind of sound has no such command");
    }
}

std::string BergenProtocol::unusedHandleOf(RemoteClient& client)
{
    do {
        lastHandle_ = lastHandle_ % std::numeric_limits<std::int32_t>::max() + 1;
    } while (client.find(std::to_string(lastHandle_)) != nullptr);
    return std::to_string(lastHandle_);
}

RemoteComplaint BergenProtocol::complaintOf(const Command& command)
{
    return [this, identity = command.identity, line = command.line.text](const std::string& cause) {
        refuse(identity, line, cause);
    };
}

void BergenProtocol::refuse(const ClientIdentity& identity, const std::string& line,
                            const std::string& cause)
{
    const std::string refusal = inQuotes(line) + ": " + cause;
    server_.replies.tell(identity.label() + ": " + refusal);
    if (RemoteClient* client = server_.clients.find(identity)) {
        client->lastRefusal = refusal;
    }
}

void BergenProtocol::reply(Requester& requester, const std::string& text)
{
    // The original client's buffer, less the NUL.
    constexpr std::size_t longest = 255;
    server_.replies.send(requester, text.substr(0, longest) + '\0');
}

} // namespace scenesound::core
