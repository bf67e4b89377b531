#pragma once

#include "tests/support/signal.h"

#include <cstdint>
#include <optional>
#include <string>

namespace scenesound::core::test {

// WAVE files of 32-bit floats, read and written without the code under test.

std::string encodeWave(const std::vector<Signal>& channels,
                       std::optional<std::uint32_t> channelMask = std::nullopt);
std::vector<Signal> decodeWave(std::string_view bytes);

/// The mask that the header states or implies, or 0.
std::uint32_t channelMaskOf(std::string_view bytes);

} // namespace scenesound::core::test
