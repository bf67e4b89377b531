#pragma once

#include "renderer/layout/layout_choice.h"

#include <CLI/App.hpp>

namespace scenesound::core::app {

/// The arguments that say what the sound is played on.
class LayoutArguments {
public:
    void addTo(CLI::App& command);

    [[nodiscard]] const std::string& name() const { return choice_.name; }

    /// Throws an ArgumentError, or an Error if a layout file is faulty.
    [[nodiscard]] OutputLayout resolve() const;

private:
    LayoutChoice choice_;
    std::string panner_;
    std::optional<std::string> hrtf_;
};

} // namespace scenesound::core::app
