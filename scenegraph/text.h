#pragma once

#include <string>
#include <string_view>

namespace scenesound::core {

/// Without white space at either end.
std::string_view trimmed(std::string_view text);

/// With ASCII letters in lower case.
std::string lowerCase(std::string_view text);

bool isOneOf(std::string_view text, std::initializer_list<std::string_view> choices);

/// Adds an item to a list in a message, after the separator unless it is the first.
void appendToList(std::string& list, std::string_view item, std::string_view separator = ", ");

/// Whether bytes start as the page does that a server sends in the place of a file.
bool startsAsWebPage(std::string_view bytes);

/// Text that cannot steer a terminal: control characters are spelt out.
std::string printable(std::string_view text);

} // namespace scenesound::core
