#pragma once

#include "renderer/map/floor_plan.h"

namespace scenesound::core {

enum class PictureFormat : std::uint8_t { Png, Svg };

struct MapSettings {
    PlanSettings plan;
    PictureFormat format = PictureFormat::Png;

    // In pixels.
    int width = 1000;
    int height = 760;

    /// Of either: the legend needs this much.
    static constexpr int leastSize = 500;
};

/// Draws a world from above as it is at the moment, with its level as colour, and returns the bytes
/// of the file. X runs to the right and Z down, so that an unturned viewer looks up. With
/// occlusion, the shapes cast shadows.
std::string drawLoudnessMap(const World& world, const MapSettings& settings,
                            const Propagation& propagation);

} // namespace scenesound::core
