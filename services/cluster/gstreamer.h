#pragma once

namespace scenesound::core {

/// Starts GStreamer, unless that has been done. The first call must come before there are other
/// threads. Throws an Error if it fails, or if this build has none.
void requireGStreamer();

} // namespace scenesound::core
