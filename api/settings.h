#pragma once

#include "renderer/engine/engine_settings.h"
#include "renderer/output/devices.h"

#include <scenesound/settings.h>

namespace scenesound::detail {

/// Checks the settings, and loads their plug-ins.
core::EngineSettings toEngineSettings(const Settings& settings);

core::DeviceSettings toDeviceSettings(const Settings& settings);

void checkPropagation(const Propagation& propagation);

} // namespace scenesound::detail
