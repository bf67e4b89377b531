#pragma once

#include "apps/scenesound/commands.h"
#include "services/server/server_settings.h"

#include <CLI/App.hpp>

namespace scenesound::core::app {

/// The arguments that only `serve` takes.
class ServeArguments {
public:
    void addTo(CLI::App& command);

    /// Throws an Error if it fails.
    void run(const SceneOptions& scene, const DeviceSettings& device) const;

private:
    void addLimitsTo(CLI::App& command);
    [[nodiscard]] ServerSettings settingsFor(const SceneOptions& scene) const;

    ServerSettings settings_;
    std::string host_ = "127.0.0.1";
    std::optional<std::uint16_t> oscPort_;
    std::optional<std::uint16_t> bergenPort_;
    std::string bergenVersion_ = "0.4.1";
    std::vector<std::string> objects_;
    std::filesystem::path recording_;
};

} // namespace scenesound::core::app
