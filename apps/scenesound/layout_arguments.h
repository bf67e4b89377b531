#pragma once

#include "renderer/layout/output_layout.h"

#include <CLI/App.hpp>

namespace scenesound::core::app {

/// The arguments that say what the sound is played on.
class LayoutArguments {
public:
    void addTo(CLI::App& command);

    /// Throws an ArgumentError, or an Error if a layout file is faulty.
    [[nodiscard]] OutputLayout resolve() const;

private:
    [[nodiscard]] OutputLayout findLayout() const;
    void applyPanner(OutputLayout& layout) const;
    void applyHrtf(OutputLayout& layout) const;

    std::string layout_ = "stereo";
    std::string panner_;
    std::optional<std::size_t> order_;
    std::optional<std::string> hrtf_;
    std::optional<std::size_t> filteredVoices_;
};

} // namespace scenesound::core::app
