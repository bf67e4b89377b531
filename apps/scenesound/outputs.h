#pragma once

#include "renderer/engine/engine.h"
#include "renderer/output/reopening_device.h"
#include "services/cluster/cluster_news.h"

namespace scenesound::core::app {

/// Its news is printed, and the chatter of sound systems is not. Throws an Error.
ReopeningDevice openSoundDevice(DeviceSettings settings);

/// Prints it. Any thread.
void tell(const ClusterNews& news);

/// Warns of what keeps the shards of this scene from summing to the whole, if it is one.
void checkShard(Engine& engine, const EngineSettings& settings);

} // namespace scenesound::core::app
