#pragma once

#include "renderer/impulse/impulse_response.h"
#include "renderer/impulse/room_measures.h"
#include "renderer/map/loudness_map.h"

namespace scenesound::core {

struct PlotSettings {
    PictureFormat format = PictureFormat::Png;

    // Any text will do.
    std::string title;
    std::string subtitle;
};

/// Draws a response's energy over time with the decay curve of each octave, and under that the
/// figures by octave. Returns the bytes of the file.
std::string drawResponsePlot(const ImpulseResponse& response, const RoomMeasures& measures,
                             const PlotSettings& settings);

} // namespace scenesound::core
