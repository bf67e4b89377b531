#pragma once

#include <cstdint>
#include <string>

namespace scenesound::core::test {

/// The text `repeats` times over, as gzip.
std::string zipped(const std::string& text, int repeats = 1);

/// Little-endian, with a byte-order mark.
std::string latin1ToUtf16(const std::string& text);

std::string littleEndian(std::uint32_t value, std::size_t byteCount);
std::string bigEndian(std::uint32_t value, std::size_t byteCount);

std::string repeated(std::string_view text, std::size_t count);
std::string replaced(std::string text, std::string_view part, std::string_view replacement);

} // namespace scenesound::core::test
