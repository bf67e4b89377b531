#pragma once

#include "tests/support/signal.h"

#include <string>

namespace scenesound::test {

// WAVE files of 32-bit floats, read and written without the code under test.

std::string encodeWave(const std::vector<Signal>& channels);
std::vector<Signal> decodeWave(std::string_view bytes);

} // namespace scenesound::test
