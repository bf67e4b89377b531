#pragma once

#include "renderer/network/peer_address.h"

#include <memory>
#include <optional>
#include <string>

struct _GstNetTimeProvider; // NOLINT(bugprone-reserved-identifier,readability-identifier-naming)

namespace scenesound::core {

/// GStreamer's network clock: it tells the machine time to whoever asks, on a thread of its own.
class ClockServer {
public:
    /// Throws an Error if it cannot listen there.
    explicit ClockServer(const PeerAddress& address);

private:
    std::shared_ptr<_GstNetTimeProvider> provider_;
};

/// In seconds, on the asker's clock and on the server's.
struct ClockAnswer {
    double asked = 0;
    double told = 0;
};

std::string encodeClockQuestion(double now);

/// Nothing if it is malformed.
std::optional<ClockAnswer> parseClockAnswer(std::string_view datagram);

} // namespace scenesound::core
