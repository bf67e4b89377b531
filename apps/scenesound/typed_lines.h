#pragma once

#include <string>
#include <vector>

namespace scenesound::core::app {

/// Standard input, a line at a time, for a program that must not wait for it.
class TypedLines {
public:
    /// Those that have been ended since the last call, without white space at either end.
    std::vector<std::string> take();

private:
    bool isOpen_ = true;
    std::string unread_;
};

} // namespace scenesound::core::app
