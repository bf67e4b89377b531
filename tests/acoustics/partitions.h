#pragma once

#include "tests/support/formulas.h"

#include <string>

// Walls for the tests of what is reported on shapes.

namespace scenesound::core::test {

/// A Box that lets a hundredth of the amplitude through, and takes a fifth of the intensity that
/// falls on it. It mirrors the rest.
inline std::string partitionAt(const std::string& centre, const std::string& size)
{
    return "Transform { translation " + centre + R"( children Shape { metadata MetadataSet { value [
        MetadataFloat { name "transmission" value 0.0001 } MetadataFloat { name "absorption" value 0.2 }
        MetadataFloat { name "scattering" value 0 } ] } geometry Box { size )" +
           size + " } } } ";
}

inline constexpr double throughPartition = 0.01;

/// The amplitude that bends over a thin screen, by Maekawa, as the mean of 500 Hz and 1 kHz.
inline double overThinScreen(double detour)
{
    const auto at = [detour](double hertz) {
        return 1 / std::sqrt(3 + 20 * 2 * detour * hertz / formula::speedOfSound);
    };
    return (at(500) + at(1000)) / 2;
}

} // namespace scenesound::core::test
