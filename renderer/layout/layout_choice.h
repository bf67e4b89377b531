#pragma once

#include "renderer/layout/output_layout.h"

namespace scenesound::core {

/// A layout as a user asks for it.
struct LayoutChoice {
    std::string name = "stereo"; ///< Or a layout file's path.
    std::optional<PanningMethod> panner = {};
    std::optional<std::size_t> order = {};
    std::optional<std::filesystem::path> hrtf = {};
    std::optional<std::size_t> filteredVoices = {};

    /// Throws an ArgumentError, or an Error if a layout file is faulty.
    [[nodiscard]] OutputLayout resolve() const;
};

/// The names of the layouts, for a message.
std::string listOfLayouts();

} // namespace scenesound::core
