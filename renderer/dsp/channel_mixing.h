#pragma once

#include "renderer/dsp/bus.h"
#include "renderer/dsp/quantum.h"

namespace scenesound::core {

/// The share of one channel that goes into another.
struct Crossing {
    std::size_t from = 0;
    std::size_t to = 0;
    float gain = 1;

    auto operator<=>(const Crossing&) const = default; // NOLINT(modernize-use-nullptr)
};

/// Web Audio's rules for up- and down-mixing. They know mono, stereo, quad and 5.1. Any other
/// count, and all if it is discrete, keeps each channel at its index.
std::vector<Crossing> mixingRule(std::size_t fromChannels, std::size_t toChannels,
                                 bool isDiscrete = false);

/// Adds a quantum of one bus to another.
void mixAcross(const Bus& from, std::span<const Crossing> crossings, Sweep weight,
               Bus& to) noexcept;

} // namespace scenesound::core
