#include "apps/scenesound/conference_arguments.h"

namespace scenesound::core::app {

void ConferenceArguments::addTo(CLI::App& /*command*/) {}

void ConferenceArguments::run(const SceneOptions& /*scene*/, const DeviceSettings& /*device*/) const
{
    throw Error("this build has no conference command");
}

} // namespace scenesound::core::app
