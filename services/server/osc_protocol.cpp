#include "services/server/osc_protocol.h"

#include "scenegraph/text.h"
#include "services/server/adm_protocol.h"
#include "services/server/remote_events.h"
#include "services/server/shared_commands.h"

namespace scenesound::core {
namespace {

constexpr std::size_t longestOscAddress = 256;

/// Tells both the client and the operator, since a sender such as oscsend does not listen.
void refuseOsc(ServerParts& server, const ClientIdentity& identity, Requester& requester,
               const std::string& address, const std::string& cause)
{
    const std::string shown = address.substr(0, longestOscAddress);
    const std::vector<OscValue> values{shown, cause};
    server.replies.send(requester, encodeOscMessage(oscPrefixOf(identity) + "/error", values),
                        server.pool.settings.replyPort.value_or(0));
    server.replies.tell(identity.label() + ": " + shown + ": " + cause);
}

std::vector<OscPart> partsOfAddress(std::string_view address)
{
    std::vector<OscPart> parts;
    while (!address.empty()) {
        address.remove_prefix(1);
        const std::string_view part = address.substr(0, address.find('/'));
        parts.emplace_back(part);
        address.remove_prefix(part.size());
    }
    return parts;
}

/// Returns whether the verb is one that gives a source its sound, and makes the source if need be.
bool giveSound(const OscRequest& request, const std::string& handle, const std::string& verb)
{
    RemoteArguments arguments = request.arguments();
    if (verb == "tone") {
        const double frequency =
            arguments.numberOr(440, "the frequency", 0, request.server.pool.rate / 2);
        arguments.finish();
        request.client.sourceOrNew(handle).setTone(frequency);
    } else if (verb == "noise") {
        arguments.finish();
        request.client.sourceOrNew(handle).setNoise();
    } else if (verb == "sample") {
        const std::string& file = arguments.text("the file");
        arguments.finish();
        request.client.sourceOrNew(handle).setSample(
            file, [&server = request.server, identity = request.identity,
                   requester = request.requester.withoutCredit(),
                   address = request.message.pattern](const std::string& cause) mutable {
                refuseOsc(server, identity, requester, address, cause);
            });
    } else {
        return false;
    }
    return true;
}

std::string stateNameOf(const RemoteSource& source)
{
    if (source.isLoading()) {
        return "loading";
    }
    if (source.state() == RemoteSource::State::Stopped) {
        return "stopped";
    }
    return source.state() == RemoteSource::State::Playing ? "playing" : "paused";
}

void followSourceVerb(const OscRequest& request, const std::string& handle, const OscPart& verb)
{
    if (giveSound(request, handle, verb.text())) {
        return;
    }
    if (verb.text() == "delete") {
        request.arguments().finish();
        std::ignore = request.client.source(handle);
        request.client.sources().erase(handle);
        return;
    }
    if (verb.text() == "state") {
        request.arguments().finish();
        const RemoteSource& source = request.client.source(handle);
        request.reply("/source/" + handle + "/state",
                      {stateNameOf(source), static_cast<float>(source.duration())});
        return;
    }

    bool isKnown = false;
    for (const auto& command : sourceCommands()) {
        if (verb.fits(command.verb)) {
            command.follow(request.client.source(handle), request.arguments());
            isKnown = true;
        }
    }
    if (!isKnown) {
        std::string verbs = "sample, tone, noise, delete, state";
        for (const auto& command : sourceCommands()) {
            appendToList(verbs, command.verb);
        }
        throw Error("a source has no such address; it has " + verbs);
    }
}

/// One source that refuses a message with wildcards does not keep it from the others.
void followSourceMessage(const OscRequest& request)
{
    const OscPart& handle = request.parts[1];
    if (!handle.hasWildcards()) {
        followSourceVerb(request, handle.text(), request.parts[2]);
        return;
    }

    std::optional<std::string> refusal;
    for (const std::string& fitting : request.handlesFitting(handle, request.client)) {
        try {
            followSourceVerb(request, fitting, request.parts[2]);
        } catch (const Error& error) {
            refusal = error.what();
        }
    }
    if (refusal) {
        throw Error(*refusal);
    }
}

bool followListenerMessage(const OscRequest& request)
{
    bool isKnown = false;
    for (const auto& command : listenerCommands()) {
        if (request.isUnder({"listener", command.verb}, 0)) {
            command.follow(request.client, request.arguments());
            isKnown = true;
        }
    }
    return isKnown;
}

void replyWithStatus(const OscRequest& request)
{
    const ServerParts& server = request.server;
    std::vector<OscValue> values;
    for (const std::uint64_t count : std::initializer_list<std::uint64_t>{
             server.clients.size(), server.pool.sourceCount, server.counts.followed,
             server.counts.refused, server.counts.dropped, server.engine.underruns()}) {
        values.emplace_back(static_cast<std::int32_t>(count % (std::uint64_t{1} << 31)));
    }
    request.reply("/server/state", values);
}

void followOscRequest(const OscRequest& request)
{
    if (request.isUnder({"source"}, 2)) {
        followSourceMessage(request);
    } else if (request.isUnder({"scene", "send"}, 0)) {
        sendRemoteEvent(request.server.pool.scene, request.arguments());
    } else if (request.isUnder({"scene", "touch"}, 0)) {
        touchRemotely(request.server.pool.scene, request.arguments());
    } else if (request.isUnder({"gain"}, 0)) {
        request.client.setGain(readRemoteGain(request.arguments()));
    } else if (request.isUnder({"ping"}, 0)) {
        request.reply("/pong", {});
    } else if (request.isUnder({"server", "state"}, 0)) {
        request.arguments().finish();
        replyWithStatus(request);
    } else if (request.isUnder({"reset"}, 0)) {
        request.arguments().finish();
        request.client.reset();
    } else if (!followListenerMessage(request) && !followAdmRequest(request)) {
        throw Error("there is no such address; there are /source/HANDLE/..., /listener/position, "
                    "/listener/orientation, /gain, /scene/send, /scene/touch, /ping, "
                    "/server/state, /reset and /adm/...");
    }
}

/// Returns false if the client is sending too fast.
bool followOscMessage(ServerParts& server, Requester& requester, const OscMessage& message)
{
    ClientIdentity identity{ServerProtocol::Osc, {requester.address.host, 0}, {}};
    try {
        if (message.pattern.size() > longestOscAddress) {
            throw Error("an address may have " + std::to_string(longestOscAddress) + " bytes");
        }
        const std::vector<OscPart> all = partsOfAddress(message.pattern);
        std::span<const OscPart> parts = all;
        if (parts.size() > 2 && parts[0].text() == "client" && !parts[1].hasWildcards()) {
            identity.name = parts[1].text();
            parts = parts.subspan(2);
        }

        // To answer an answer would keep two servers talking for ever.
        if (parts.size() == 1 && isOneOf(parts[0].text(), {"error", "pong"})) {
            ++server.counts.refused;
            return true;
        }

        RemoteClient& client = server.clients.admit(identity);
        if (!server.isWithinRate(client)) {
            if (client.rateWarnings.admits(server.pool.now)) {
                refuseOsc(server, identity, requester, message.pattern, server.rateRefusal());
            }
            return false;
        }
        followOscRequest({server, client, identity, requester, message, parts});
        ++server.counts.followed;
    } catch (const Error& error) {
        ++server.counts.refused;
        refuseOsc(server, identity, requester, message.pattern, error.what());
    }
    return true;
}

} // namespace

void followOscPacket(ServerParts& server, Requester requester, std::string_view packet)
{
    const auto messages = parseOscPacket(packet);
    if (!messages) {
        ++server.counts.refused;
        server.replies.tell(requester.address.host.text() + " has sent a packet that is not OSC");
        return;
    }
    for (const OscMessage& message : *messages) {
        if (!followOscMessage(server, requester, message)) {
            ++server.counts.dropped;
        }
    }
}

} // namespace scenesound::core
