#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace raytracer {

struct Picture {
    int width = 0;
    int height = 0;
    std::vector<std::array<std::uint8_t, 3>> pixels =
        {}; ///< Red, green and blue, from the top left.
};

} // namespace raytracer
