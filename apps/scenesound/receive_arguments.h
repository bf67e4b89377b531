#pragma once

#include "apps/scenesound/commands.h"

#include <CLI/App.hpp>

namespace scenesound::core::app {

/// The arguments that only `receive` takes.
class ReceiveArguments {
public:
    void addTo(CLI::App& command);

    /// Throws an ArgumentError, or an Error if a layout file is faulty.
    [[nodiscard]] ReceiveCommand resolve(const DeviceSettings& device,
                                         std::optional<double> duration) const;

private:
    Endpoint address_{.port = usualReceiverPort};
    std::string layout_ = "stereo";
    std::optional<std::size_t> channels_;
    double outputDelay_ = 0; ///< In milliseconds.
    std::string output_;
    bool noLimiter_ = false;
};

} // namespace scenesound::core::app
