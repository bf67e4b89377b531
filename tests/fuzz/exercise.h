#pragma once

#include <string>

namespace scenesound::core::test {

/// Loads any bytes as a scene within small limits, follows it with a SoundTree for some steps, and
/// clicks its sensors. It reads no file. Returns the text of the Error that refused it, or nothing.
std::string exercise(std::string bytes);

} // namespace scenesound::core::test
