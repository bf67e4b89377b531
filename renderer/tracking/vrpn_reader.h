#pragma once

#include "renderer/tracking/head_tracker.h"

#include <map>

namespace scenesound::core {

/// Reads what a VRPN server sends over one TCP connection, and passes on the poses of one sensor.
class VrpnReader {
public:
    /// All that a client has to send.
    static constexpr std::string_view cookie{"vrpn: ver. 07.38  0\0\0\0\0\0", 24};

    VrpnReader(std::string device, int sensor, HeadTracker& tracker);

    /// Takes the next bytes, however they are cut. Throws an Error if the stream cannot be
    /// followed.
    void read(std::string_view bytes);

private:
    using Names = std::map<std::int32_t, std::string>;

    /// Returns how many bytes it has taken: 0 if they hold nothing whole yet.
    std::size_t readNext(std::string_view bytes);

    void readName(std::int32_t id, std::string_view payload, Names& names);
    void readPose(std::int32_t sender, std::string_view payload);
    void noteOtherPose(const std::string& source);

    std::string device_;
    int sensor_;
    HeadTracker& tracker_;

    std::string unread_;
    bool hasCookie_ = false;
    Names senders_;
    Names types_;

    // Until a pose of its own has come: how many of others have, and whose.
    bool hasOwnPose_ = false;
    std::size_t otherPoses_ = 0;
    std::vector<std::string> otherSources_;
};

} // namespace scenesound::core
