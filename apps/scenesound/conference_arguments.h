#pragma once

#include "apps/scenesound/commands.h"

#include <CLI/App.hpp>

namespace scenesound::core::app {

/// The arguments that only `conference` takes.
class ConferenceArguments {
public:
    void addTo(CLI::App& command);

    /// Throws an Error if it fails.
    void run(const SceneOptions& scene, const DeviceSettings& device) const;

private:
    void addCallArguments(CLI::App& command);
    void addTalkerArguments(CLI::App& command);

    /// An option of the form NAME=VALUE, which does what the typed command of its name does.
    void addWish(CLI::App& command, const std::string& verb, const std::string& value,
                 const std::string& help);

    std::string bind_ = "127.0.0.1";
    std::uint16_t port_ = 5060;
    std::string account_;
    std::string login_;
    std::string passwordFile_;
    std::vector<std::string> callees_;
    std::optional<std::size_t> mostCalls_;
    std::optional<double> timeout_;

    std::vector<std::string> wishes_; ///< As commands.
    std::vector<std::string> music_;
    std::string talk_;
    std::string mediaRoot_;
    std::string recording_;
    bool noLevelControl_ = false;
};

} // namespace scenesound::core::app
