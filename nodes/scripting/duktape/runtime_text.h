#pragma once

#include <string_view>

namespace scenesound::core {

/// The files of ecmascript/ as one function of (global, host), which the build embeds.
std::string_view runtimeText();

} // namespace scenesound::core
