#pragma once

#include "renderer/media/clip.h"
#include "renderer/media/pacing.h"

namespace scenesound::core {

/// One of OpenAL's capture devices as an endless mono clip. Without a name, the default one.
/// Throws an Error with the bare cause.
///
/// Live, a reader gets what has just been captured, whichever frame it asks for first. Offline it
/// waits for the device, and loses nothing.
std::shared_ptr<Clip> openCaptureDevice(const std::string& name, Pacing pacing);

} // namespace scenesound::core
