#pragma once

#include "services/server/remote_arguments.h"
#include "services/server/remote_client.h"

namespace scenesound::core {

enum class AdmTopic : std::uint8_t { Polar, Cartesian, Width, Reference, Size, Gain, Mute, Name };

/// The last part of an object's address.
struct AdmAddress {
    const char* verb;
    AdmTopic topic;

    // Which of a place's three numbers it has.
    Eigen::Index first = 0;
    Eigen::Index count = 1;
};

inline constexpr std::array<AdmAddress, 15> admObjectAddresses{{
    {"azim", AdmTopic::Polar, 0},
    {"elev", AdmTopic::Polar, 1},
    {"dist", AdmTopic::Polar, 2},
    {"aed", AdmTopic::Polar, 0, 3},
    {"x", AdmTopic::Cartesian, 0},
    {"y", AdmTopic::Cartesian, 1},
    {"z", AdmTopic::Cartesian, 2},
    {"xy", AdmTopic::Cartesian, 0, 2},
    {"xyz", AdmTopic::Cartesian, 0, 3},
    {"w", AdmTopic::Width},
    {"dref", AdmTopic::Reference},
    {"dmax", AdmTopic::Size},
    {"gain", AdmTopic::Gain},
    {"mute", AdmTopic::Mute},
    {"name", AdmTopic::Name},
}};

/// All that can be set and asked of an object.
struct AdmState {
    AdmObject object;
    double gain = 1;
    bool isMuted = false;
};

/// The source may be null, for an object that has not been named yet.
AdmState admStateOf(const RemoteClient& owner, const RemoteSource* source);

/// The answer to a query.
std::vector<OscValue> admValuesOf(const AdmState& state, const AdmAddress& address);

/// Values out of range are clamped. Throws an Error for those of a wrong kind or number.
AdmState changedAdmState(AdmState state, const AdmAddress& address, RemoteArguments arguments);

// Between the owner's coordinates and its room, whose middle is where its listener started.
Vector3 placeInAdmRoom(const RemoteClient& owner, const Vector3& position, double metres);
Vector3 positionOfAdmObject(const RemoteClient& owner, const AdmObject& object);

/// Cut to the standard's length, which is in characters.
std::string readAdmName(RemoteArguments& arguments);

std::vector<OscValue> asAdmFloats(const Vector3& numbers, Eigen::Index first, Eigen::Index count);

} // namespace scenesound::core
