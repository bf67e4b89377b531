#pragma once

#include "renderer/layout/layout_choice.h"

#include <CLI/App.hpp>

namespace scenesound::core::app {

/// The arguments that say what the sound is played on.
class LayoutArguments {
public:
    void addTo(CLI::App& command);

    /// Only those about the head that a soundtrack is baked for.
    void addToBake(CLI::App& command);

    [[nodiscard]] std::string nameOr(const std::string& usual) const
    {
        return name_.value_or(usual);
    }

    /// Throws an ArgumentError, or an Error if a layout file is faulty.
    [[nodiscard]] OutputLayout resolve(const std::string& usual) const;

private:
    void addHead(CLI::App& command);

    std::optional<std::string> name_;
    LayoutChoice choice_;
    std::string panner_;
    std::optional<std::string> hrtf_;
};

} // namespace scenesound::core::app
