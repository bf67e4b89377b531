#pragma once

#include "renderer/network/osc.h"
#include "renderer/tracking/head_tracker.h"

namespace scenesound::core {

/// A datagram of opentrack's "UDP over network".
void readOpentrackPacket(std::string_view packet, HeadTracker& tracker);

/// Reads the messages of ADM-OSC 1.0 that concern the listener. All others are passed over.
class AdmOscReader {
public:
    explicit AdmOscReader(HeadTracker& tracker) : tracker_(tracker) {}

    void read(std::string_view packet);

private:
    void follow(const OscMessage& message);

    /// Each within the limit. Nothing for a query, or for a message that it has dropped.
    [[nodiscard]] std::optional<Vector3> threeNumbersOf(const OscMessage& message, double limit);

    HeadTracker& tracker_;
    HeadPose pose_; ///< Its two parts come in messages of their own.
};

} // namespace scenesound::core
