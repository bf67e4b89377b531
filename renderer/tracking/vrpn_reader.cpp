#include "renderer/tracking/vrpn_reader.h"

#include "scenegraph/byte_order.h"
#include "scenegraph/text.h"

namespace scenesound::core {
namespace {

/// Any minor version will do.
constexpr std::string_view vrpnCookieStart = "vrpn: ver. 07.";

constexpr std::size_t vrpnHeaderSize = 24;
constexpr std::size_t vrpnPoseSize = 64;

// The limits of VRPN's own code.
constexpr std::size_t longestVrpnMessage = 64000;
constexpr std::size_t longestVrpnName = 100;
constexpr std::int32_t mostVrpnIds = 2000;

// The types of the messages that give an id its name.
constexpr std::int32_t namesSender = -1;
constexpr std::int32_t namesType = -2;

template <typename Number>
Number vrpnNumber(std::string_view bytes, std::size_t offset)
{
    return numberAt<Number>(bytes, offset, std::endian::big);
}

} // namespace

VrpnReader::VrpnReader(std::string device, int sensor, HeadTracker& tracker)
    : device_(std::move(device)), sensor_(sensor), tracker_(tracker)
{
}

void VrpnReader::read(std::string_view bytes)
{
    unread_ += bytes;
    std::size_t done = 0;
    while (const std::size_t taken = readNext(std::string_view(unread_).substr(done))) {
        done += taken;
    }
    unread_.erase(0, done);
}

std::size_t VrpnReader::readNext(std::string_view bytes)
{
    if (bytes.size() < (hasCookie_ ? vrpnHeaderSize : cookie.size())) {
        return 0;
    }
    if (!hasCookie_) {
        if (!bytes.starts_with(vrpnCookieStart)) {
            throw Error("what answers there is no VRPN server of version 7");
        }
        hasCookie_ = true;
        return cookie.size();
    }

    const std::size_t length = vrpnNumber<std::uint32_t>(bytes, 0);
    if (length < vrpnHeaderSize || length > longestVrpnMessage) {
        tracker_.drop("its length is impossible");
        throw Error("its messages cannot be told apart any more");
    }
    const std::size_t padded = (length + 7) / 8 * 8;
    if (bytes.size() < padded) {
        return 0;
    }

    const auto sender = vrpnNumber<std::int32_t>(bytes, 12);
    const auto type = vrpnNumber<std::int32_t>(bytes, 16);
    const std::string_view payload = bytes.substr(vrpnHeaderSize, length - vrpnHeaderSize);
    if (type == namesSender || type == namesType) {
        readName(sender, payload, type == namesSender ? senders_ : types_);
    } else if (types_.contains(type) && types_.at(type) == "vrpn_Tracker Pos_Quat") {
        readPose(sender, payload);
    }
    return padded;
}

/// The name's length, which counts its closing zero, and then the name.
void VrpnReader::readName(std::int32_t id, std::string_view payload, Names& names)
{
    const std::size_t length = payload.size() >= 4 ? vrpnNumber<std::uint32_t>(payload, 0) : 0;
    if (length == 0 || length > std::min(payload.size() - 4, longestVrpnName) || id < 0 ||
        id >= mostVrpnIds) {
        tracker_.drop("a name is malformed");
        return;
    }
    const std::string_view name = payload.substr(4, length);
    names[id] = name.substr(0, name.find('\0'));
}

/// The sensor and a filler, the position in metres, and a quaternion as x, y, z and w.
void VrpnReader::readPose(std::int32_t sender, std::string_view payload)
{
    if (payload.size() != vrpnPoseSize || !senders_.contains(sender)) {
        tracker_.drop("a pose is malformed");
        return;
    }

    const auto sensor = vrpnNumber<std::int32_t>(payload, 0);
    if (senders_.at(sender) != device_ || sensor != sensor_) {
        noteOtherPose(inQuotes(senders_.at(sender)) + " sensor " + std::to_string(sensor));
        return;
    }

    const auto number = [payload](std::size_t index) {
        return vrpnNumber<double>(payload, 8 + index * sizeof(double));
    };
    hasOwnPose_ = true;
    tracker_.receive({Rotation(number(6), number(3), number(4), number(5)),
                      Vector3(number(0), number(1), number(2))});
}

/// A user who has mistyped a name should learn the right one.
void VrpnReader::noteOtherPose(const std::string& source)
{
    constexpr std::size_t enoughToTell = 100;
    constexpr std::size_t mostListed = 8;

    if (hasOwnPose_ || ++otherPoses_ > enoughToTell) {
        return;
    }
    if (otherSources_.size() < mostListed && std::ranges::count(otherSources_, source) == 0) {
        otherSources_.push_back(source);
    }
    if (otherPoses_ == enoughToTell) {
        std::string list;
        for (const std::string& other : otherSources_) {
            appendToList(list, other);
        }
        tracker_.tell("has poses only of " + list);
    }
}

} // namespace scenesound::core
