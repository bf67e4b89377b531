#pragma once

#include <cstdint>

namespace scenesound::core {

/// What becomes of samples that are not there when they are needed.
enum class Pacing : std::uint8_t {
    Offline,  ///< They are made there and then.
    RealTime, ///< Silence takes their place. Workers make them ahead.
};

} // namespace scenesound::core
