#pragma once

#include <string>
#include <vector>

namespace scenesound::core::test {

struct ProcessResult {
    int status = -1; ///< The exit status, or 128 plus the signal that ended it.
    std::string output;
    std::string errors;
    std::size_t peakBytes = 0; ///< The most memory that was resident.
    double processorSeconds = 0;
};

/// Runs the scenesound command. `shellPrefix` comes before it on a shell's line, to set variables
/// or limits. OpenAL is held to its null driver unless the prefix says otherwise.
ProcessResult runScenesound(const std::vector<std::string>& arguments,
                            const std::string& shellPrefix = "");

} // namespace scenesound::core::test
