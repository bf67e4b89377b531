#pragma once

#include "renderer/engine/end_finder.h"

namespace scenesound::core::app {

/// What the user is told about a file of sound that has been written.
struct WrittenSound {
    double seconds = 0;
    Ending ending = Ending::Duration;
    float peak = 0;
    double deepestLimiting = 1;

    void report(const std::filesystem::path& file) const;
};

/// After Ctrl-C, throws an Error that says that no file was written.
void requireNoInterrupt();

} // namespace scenesound::core::app
