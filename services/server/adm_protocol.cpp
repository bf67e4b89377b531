#include "services/server/adm_protocol.h"

#include "renderer/soundtrack/playlist.h"
#include "services/server/adm_state.h"
#include "services/server/remote_events.h"

namespace scenesound::core {
namespace {

constexpr std::uint16_t admReplyPort = 4002;

bool isAdmNumber(std::string_view handle)
{
    return !handle.empty() && handle.front() != '0' &&
           handle.find_first_not_of("0123456789") == std::string_view::npos;
}

bool isAdmScale(AdmTopic topic)
{
    return topic == AdmTopic::Reference || topic == AdmTopic::Size;
}

/// Those whose objects the client can reach: itself, and the server if that has any.
std::vector<RemoteClient*> admOwnersOf(const OscRequest& request)
{
    RemoteClient& house = request.server.clients.house();
    if (house.sources().empty()) {
        return {&request.client};
    }
    return {&request.client, &house};
}

/// A client that has no listener of its own learns of that which the server's objects have.
const RemoteClient& admListenerOf(const OscRequest& request)
{
    return request.client.listenerRank() ? request.client : *admOwnersOf(request).back();
}

void followAdmObject(const OscRequest& request, const std::string& number,
                     const AdmAddress& address)
{
    RemoteClient& house = request.server.clients.house();
    const bool isOfHouse = request.client.find(number) == nullptr && house.find(number) != nullptr;
    RemoteClient& owner = isOfHouse ? house : request.client;

    const AdmState former = admStateOf(owner, owner.find(number));
    if (request.message.arguments.empty()) {
        request.reply("/adm/obj/" + number + "/" + address.verb, admValuesOf(former, address),
                      admReplyPort);
        return;
    }

    const AdmState state = changedAdmState(former, address, request.arguments());
    RemoteSource& source = owner.sourceOrNew(number);
    if (isAdmScale(address.topic) || !source.hasOwnLaw()) {
        source.setLaw(state.object.law());
    }

    // What has been placed in metres stays where it is when the room's size changes.
    const bool isRescaled = address.topic == AdmTopic::Size && source.adm &&
                            source.position() == positionOfAdmObject(owner, *source.adm);
    if (address.topic == AdmTopic::Polar || address.topic == AdmTopic::Cartesian || isRescaled) {
        source.moveTo(positionOfAdmObject(owner, state.object));
    }
    source.setGain(state.gain);
    source.setMuted(state.isMuted);
    source.adm = state.object;
}

void followAdmObjects(const OscRequest& request, const AdmAddress& address)
{
    const OscPart& which = request.parts[2];
    if (!which.hasWildcards()) {
        if (!isAdmNumber(which.text())) {
            throw Error("objects are numbered from 1");
        }
        followAdmObject(request, which.text(), address);
        return;
    }

    std::set<std::string> numbers;
    for (RemoteClient* owner : admOwnersOf(request)) {
        std::ranges::copy_if(request.handlesFitting(which, *owner),
                             std::inserter(numbers, numbers.end()), isAdmNumber);
    }
    for (const std::string& number : numbers) {
        followAdmObject(request, number, address);
    }

    // The scale of all objects holds for the listener too, and for those that are yet to come.
    if (which.text() == "*" && isAdmScale(address.topic) && !request.message.arguments.empty()) {
        for (RemoteClient* owner : admOwnersOf(request)) {
            owner->usualObject =
                changedAdmState({owner->usualObject}, address, request.arguments()).object;
        }
    }
}

Vector3 readAdmTriple(RemoteArguments arguments, std::string_view name, double limit)
{
    Vector3 numbers;
    for (double& number : numbers) {
        number = arguments.clamped(name, -limit, limit);
    }
    arguments.finish();
    return numbers;
}

void followAdmListenerPlace(const OscRequest& request)
{
    if (request.message.arguments.empty()) {
        const RemoteClient& shown = admListenerOf(request);
        const Vector3 place =
            placeInAdmRoom(shown, shown.listenerPosition(), shown.usualObject.metres);
        request.reply("/adm/lis/xyz", asAdmFloats(place, 0, 3), admReplyPort);
        return;
    }
    const Vector3 place = fromAdmAxes(readAdmTriple(request.arguments(), "a coordinate", 1));
    for (RemoteClient* owner : admOwnersOf(request)) {
        owner->moveListener(owner->home() * (owner->usualObject.metres * place));
    }
}

void followAdmListenerTurn(const OscRequest& request)
{
    if (request.message.arguments.empty()) {
        // Of the angles that mean one orientation, those that were sent are expected back.
        const RemoteClient& shown = admListenerOf(request);
        const Rotation turn(shown.home().linear().transpose() * shown.listenerOrientation());
        const HeadAngles angles = turn.angularDistance(shown.admAngles.orientation()) < 1e-9
                                      ? shown.admAngles
                                      : HeadAngles::of(turn);
        request.reply("/adm/lis/ypr", asAdmFloats({angles.yaw, angles.pitch, angles.roll}, 0, 3),
                      admReplyPort);
        return;
    }
    const Vector3 angles = readAdmTriple(request.arguments(), "an angle", 180);
    for (RemoteClient* owner : admOwnersOf(request)) {
        owner->admAngles = {angles[0], angles[1], angles[2]};
        owner->turnListener(owner->home().linear() * owner->admAngles.orientation());
    }
}

void followAdmEnvironment(const OscRequest& request)
{
    ServerParts& server = request.server;
    if (request.message.arguments.empty()) {
        request.reply("/adm/env/change", {server.environment}, admReplyPort);
        return;
    }
    RemoteArguments arguments = request.arguments();
    const std::string name = readAdmName(arguments);
    arguments.finish();

    server.environment = name;
    const std::shared_ptr<Playlist>& playlist = server.engine.mixSettings().playlist;
    if (!bindViewpointNamed(server.pool.scene, name) && playlist) {
        playlist->chooseByName(name);
    }
}

} // namespace

bool followAdmRequest(const OscRequest& request)
{
    bool isKnown = false;
    const auto followIf = [&](bool fits, void (*follow)(const OscRequest&)) {
        if (fits) {
            follow(request);
            isKnown = true;
        }
    };
    followIf(request.isUnder({"adm", "lis", "xyz"}, 0), followAdmListenerPlace);
    followIf(request.isUnder({"adm", "lis", "ypr"}, 0), followAdmListenerTurn);
    followIf(request.isUnder({"adm", "env", "change"}, 0), followAdmEnvironment);

    if (request.isUnder({"adm", "obj"}, 2)) {
        for (const AdmAddress& address : admObjectAddresses) {
            if (request.parts[3].fits(address.verb)) {
                followAdmObjects(request, address);
                isKnown = true;
            }
        }
    }
    return isKnown;
}

} // namespace scenesound::core
