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
};

} // namespace scenesound::core::app
