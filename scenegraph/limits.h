#pragma once

#include <cstddef>

namespace scenesound {

/// How much an untrusted scene may ask for. Past a limit the answer is an Error that names it.
struct Limits {
    std::size_t fileMebibytes = 512; ///< A scene file, after unzipping.
    std::size_t nesting = 500;
    std::size_t nodes = 10'000'000;
    std::size_t soundPaths = 1'000'000;
};

} // namespace scenesound
