#include "tests/fuzz/exercise.h"

#include <cstdint>

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    // The bracket makes it XML, or HTML.
    const std::string input(data, data + size);
    const std::string start = "<";
    scenesound::core::test::exercise(input.starts_with(start) ? input : start + input);
    return 0;
}
