#include "tests/fuzz/exercise.h"

#include <cstdint>

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    // The header makes it VRML.
    const std::string input(data, data + size);
    const std::string start = "#X3D V4.0 utf8\n";
    scenesound::core::test::exercise(input.starts_with(start) ? input : start + input);
    return 0;
}
