#pragma once

#include <string>

namespace scenesound::core {

/// Something that the user of a sender or a receiver should be told.
struct ClusterNews {
    bool isWarning = false;
    std::string text;
};

} // namespace scenesound::core
