#pragma once

#include <string>
#include <vector>

namespace scenesound::core::test {

// OSC 1.0, written and read without liblo.

/// From an address and its arguments, with spaces between them. A word that is a number becomes a
/// float, and any other a string.
std::string oscPacket(std::string_view line);

std::string oscBundle(const std::vector<std::string>& elements);

/// The same form again, with numbers to four places.
std::string oscLine(std::string_view packet);

} // namespace scenesound::core::test
