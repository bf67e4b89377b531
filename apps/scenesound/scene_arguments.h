#pragma once

#include "apps/scenesound/commands.h"

#include <CLI/App.hpp>

namespace scenesound::app {

/// Accepts a number from `least` to `most`, and so never "nan".
CLI::Validator between(double least, double most);

/// Finite numbers with commas between them. For any other text, none.
std::vector<double> parseNumbers(std::string_view text);

/// Whether a scene gets the real time, time zone and chance, or ones that repeat.
enum class Clock : std::uint8_t { Repeatable, Real };

/// The arguments that all subcommands take.
class SceneArguments {
public:
    void addTo(CLI::App& command);

    /// Throws an ArgumentError.
    [[nodiscard]] SceneOptions resolve(Clock clock) const;

private:
    void addListenerArguments(CLI::App& command);
    void addSoundArguments(CLI::App& command);
    void addFileArguments(CLI::App& command);
    void addLimitArguments(CLI::App& command);
    void resolveClock(Clock clock, WorldSettings& world) const;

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
    std::vector<std::string> touches_;
    std::vector<std::string> searchDirectories_;
    std::optional<std::string> soundFont_;
    std::optional<std::uint64_t> seed_;
    bool noDelay_ = false;
    bool noDoppler_ = false;
    bool noLimiter_ = false;
};

} // namespace scenesound::app
