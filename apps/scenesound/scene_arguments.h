#pragma once

#include "apps/scenesound/commands.h"
#include "apps/scenesound/layout_arguments.h"

namespace scenesound::core::app {

/// Whether a scene gets the real time, time zone and chance, or ones that repeat.
enum class Clock : std::uint8_t { Repeatable, Real };

/// What a subcommand has where the arguments are silent.
struct SceneDefaults {
    Clock clock = Clock::Repeatable;
    std::string layout = "stereo";
    bool hasAirAbsorption = false;
    std::size_t threads = 1;
    std::string accuracy = "physical";
};

/// The arguments that all subcommands with a scene take.
class SceneArguments {
public:
    /// Returns the option that names the scene.
    CLI::Option& addTo(CLI::App& command);

    [[nodiscard]] bool hasFile() const { return !file_.empty(); }

    /// Throws an ArgumentError, or an Error if a layout file is faulty.
    [[nodiscard]] SceneOptions resolve(const SceneDefaults& defaults) const;

private:
    /// An effect with a flag that turns it on, and one that turns it off.
    struct Switch {
        void addTo(CLI::App& command, const std::string& name, const std::string& onHelp,
                   const std::string& offHelp);
        [[nodiscard]] bool resolve(bool byDefault) const { return (isOn || byDefault) && !isOff; }

        bool isOn = false;
        bool isOff = false;
    };

    void addListenerArguments(CLI::App& command);
    void addSoundArguments(CLI::App& command);
    void addAirArguments(CLI::App& command);
    void addAcousticArguments(CLI::App& command);
    void addFileArguments(CLI::App& command);
    void addLimitArguments(CLI::App& command);
    void resolveClock(Clock clock, EngineSettings& engine) const;
    [[nodiscard]] Propagation resolvePropagation(const SceneDefaults& defaults) const;

    SceneOptions options_;
    std::string file_;
    LayoutArguments layout_;
    std::string backEnd_ = "native";
    std::string accuracy_;
    std::string falloff_ = "standard";
    std::string wavefront_ = "sphere";
    std::string timeOrigin_ = "epoch";
    std::string split_;
    std::optional<std::string> listener_;
    std::vector<std::string> plugins_;
    std::vector<std::string> events_;
    std::vector<std::string> touches_;
    std::vector<std::string> inputStreams_;
    std::vector<std::string> searchDirectories_;
    std::optional<std::string> soundFont_;
    std::optional<std::uint64_t> seed_;
    std::optional<std::size_t> threads_;
    std::optional<double> temperature_;
    std::optional<double> humidity_;
    Switch air_;
    Switch occlusion_;
    Switch reflections_;
    Switch reverberation_;
    bool noTransmission_ = false;
    bool noDiffraction_ = false;
    bool noDelay_ = false;
    bool noDoppler_ = false;
    bool noLimiter_ = false;
};

} // namespace scenesound::core::app
