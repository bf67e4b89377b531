#include "apps/scenesound/serve_arguments.h"

namespace scenesound::core::app {

void ServeArguments::addTo(CLI::App& /*command*/) {}

void ServeArguments::run(const SceneOptions& /*scene*/, const DeviceSettings& /*device*/) const
{
    throw Error("this build has no serve command");
}

} // namespace scenesound::core::app
