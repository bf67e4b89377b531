#pragma once

#include "apps/scenesound/commands.h"

#include <CLI/App.hpp>

namespace scenesound::app {

/// Accepts a number from `least` to `most`, and so never "nan".
CLI::Validator between(double least, double most);

/// The arguments that all subcommands take.
class SceneArguments {
public:
    void addTo(CLI::App& command);

    /// `presentTime` is where the scene's clock starts unless the arguments say otherwise.
    /// Throws an ArgumentError.
    [[nodiscard]] SceneOptions resolve(double presentTime) const;

private:
    void addListenerArguments(CLI::App& command);
    void addSoundArguments(CLI::App& command);
    void addFileArguments(CLI::App& command);

    SceneOptions options_;
    std::string file_;
    std::string layout_ = "stereo";
    std::string backEnd_ = "native";
    std::string accuracy_ = "physical";
    std::string falloff_ = "standard";
    std::string wavefront_ = "sphere";
    std::string timeOrigin_ = "epoch";
    std::string split_;
    std::optional<std::string> listener_;
    std::vector<std::string> events_;
    std::vector<std::string> searchDirectories_;
    bool noDelay_ = false;
    bool noDoppler_ = false;
    bool noLimiter_ = false;
};

} // namespace scenesound::app
