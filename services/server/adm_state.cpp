#include "services/server/adm_state.h"

namespace scenesound::core {
namespace {

constexpr std::size_t longestAdmName = 128;

Vector3 readAdmPlace(Vector3 place, const AdmAddress& address, RemoteArguments& arguments)
{
    const bool isPolar = address.topic == AdmTopic::Polar;
    const Vector3 least = isPolar ? Vector3(-180, -90, 0) : Vector3(-1, -1, -1);
    const Vector3 most = isPolar ? Vector3(180, 90, 1) : Vector3(1, 1, 1);
    for (Eigen::Index index = address.first; index < address.first + address.count; ++index) {
        place[index] = arguments.clamped("a coordinate", least[index], most[index]);
    }
    return place;
}

} // namespace

std::string readAdmName(RemoteArguments& arguments)
{
    std::string name = arguments.spelt("the name").substr(0, 4 * longestAdmName);
    std::size_t characters = 0;
    const auto beyond = std::ranges::find_if(name, [&](unsigned char byte) {
        return (byte & 0xC0) != 0x80 && ++characters > longestAdmName;
    });
    name.erase(beyond, name.end());
    return name;
}

std::vector<OscValue> asAdmFloats(const Vector3& numbers, Eigen::Index first, Eigen::Index count)
{
    std::vector<OscValue> values;
    for (const double number : numbers.segment(first, count)) {
        values.emplace_back(static_cast<float>(number + 0.0)); // No negative zero.
    }
    return values;
}

Vector3 placeInAdmRoom(const RemoteClient& owner, const Vector3& position, double metres)
{
    const Vector3 inMetres = toAdmAxes(owner.home().inverse() * position);
    return (inMetres / std::max(metres, 1e-9)).cwiseMax(-1).cwiseMin(1);
}

Vector3 positionOfAdmObject(const RemoteClient& owner, const AdmObject& object)
{
    return owner.home() * (object.metres * fromAdmAxes(object.cartesian));
}

AdmState admStateOf(const RemoteClient& owner, const RemoteSource* source)
{
    if (source == nullptr) {
        return {owner.usualObject};
    }

    // It may have been moved in metres since.
    AdmObject object = source->adm.value_or(owner.usualObject);
    if (source->position() != positionOfAdmObject(owner, object)) {
        object.setCartesian(placeInAdmRoom(owner, source->position(), object.metres));
    }
    return {object, source->gain(), source->isMuted()};
}

std::vector<OscValue> admValuesOf(const AdmState& state, const AdmAddress& address)
{
    switch (address.topic) {
    case AdmTopic::Polar:
        return asAdmFloats(state.object.polar, address.first, address.count);
    case AdmTopic::Cartesian:
        return asAdmFloats(state.object.cartesian, address.first, address.count);
    case AdmTopic::Width:
        return {static_cast<float>(state.object.width)};
    case AdmTopic::Reference:
        return {static_cast<float>(state.object.referenceDistance)};
    case AdmTopic::Size:
        return {static_cast<float>(state.object.metres)};
    case AdmTopic::Gain:
        return {static_cast<float>(state.gain)};
    case AdmTopic::Mute:
        return {std::int32_t{state.isMuted ? 1 : 0}};
    case AdmTopic::Name:
        break;
    }
    return {state.object.name};
}

AdmState changedAdmState(AdmState state, const AdmAddress& address, RemoteArguments arguments)
{
    AdmObject& object = state.object;
    switch (address.topic) {
    case AdmTopic::Polar:
        object.setPolar(readAdmPlace(object.polar, address, arguments));
        break;
    case AdmTopic::Cartesian:
        object.setCartesian(readAdmPlace(object.cartesian, address, arguments));
        break;
    case AdmTopic::Width:
        object.width = arguments.clamped("the width", 0, 1);
        break;
    case AdmTopic::Reference:
        object.referenceDistance = arguments.clamped("the distance", 0, 1);
        break;
    case AdmTopic::Size:
        object.metres = arguments.clamped("the distance", 0, DistanceLaw::farthestReach);
        break;
    case AdmTopic::Gain:
        state.gain = arguments.clamped("the gain", 0, RemoteSource::greatestGain);
        break;
    case AdmTopic::Mute:
        state.isMuted = arguments.clamped("0 or 1", 0, 1) >= 0.5;
        break;
    case AdmTopic::Name:
        object.name = readAdmName(arguments);
        break;
    }
    arguments.finish();
    return state;
}

} // namespace scenesound::core
