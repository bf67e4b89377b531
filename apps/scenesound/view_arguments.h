#pragma once

#include "apps/scenesound/commands.h"
#include "apps/viewer/view_options.h"

#include <CLI/App.hpp>

namespace scenesound::core::app {

/// The arguments that only `view` takes.
class ViewArguments {
public:
    void addTo(CLI::App& command);

    [[nodiscard]] bool wantsScreenshot() const { return screenshot_.has_value(); }

    /// Throws an Error if it fails.
    void run(const SceneOptions& scene, const DeviceSettings& device) const;

private:
    view::ViewOptions options_;
    std::optional<std::string> screenshot_;
    std::optional<std::string> recording_;
    double time_ = 0;
};

} // namespace scenesound::core::app
