#pragma once

#include <scenesound/space.h>

#include <cstddef>
#include <limits>
#include <string>

namespace scenesound {

/// Where the poses of the listener's head come from. They are relative to the listener's body: the
/// bound Viewpoint with its navigation, or the fixed listener.
struct TrackerSettings {
    /// "vrpn://Name@host[:port]", "opentrack://[host][:port]", "osc://[host][:port]", or a CSV file
    /// of timed poses. Without one, the host may call `Engine::setHeadPose`.
    std::string address = {};

    /// The tracker's axes that point right, up and back. One with z upwards has "x,z,-y".
    std::string axes = "x,y,z";

    /// Those of yaw, pitch, roll, x, y and z that then run the wrong way, with commas between them.
    std::string inverted = {};

    /// A factor on positions. 0 keeps the head in its place.
    double scale = 1;

    /// Of a VRPN device.
    int sensor = 0;

    /// Takes the first pose for straight ahead.
    bool recentresAtStart = false;
};

struct TrackerStatus {
    Pose head;
    std::size_t poses = 0; ///< That have come from a live tracker or from the host.
    std::size_t droppedPackets = 0;

    /// In seconds, since the last of those poses.
    double age = std::numeric_limits<double>::infinity();
};

} // namespace scenesound
