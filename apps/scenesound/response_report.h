#pragma once

#include "apps/scenesound/commands.h"
#include "renderer/impulse/impulse_response.h"
#include "renderer/impulse/room_measures.h"

namespace scenesound::core::app {

/// What the user is told about an impulse response.
struct ResponseReport {
    const ImpulseCommand& command;
    const SoundChoice& sound;
    const ImpulseResponse& response;
    const RoomMeasures& measures;

    /// A sentence that says which response it is.
    [[nodiscard]] std::string heading() const;

    /// To standard output, as a table or as JSON. Throws an Error if that fails.
    void print(const Diagnostics& diagnostics) const;
};

} // namespace scenesound::core::app
