#pragma once

namespace scenesound::core {

/// Stops FFmpeg from writing to standard error. Its log belongs to the whole process, so this is
/// for programs to call; the library leaves it alone.
void silenceFfmpegLog();

} // namespace scenesound::core
