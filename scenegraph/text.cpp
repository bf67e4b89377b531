#include "scenegraph/text.h"

#include <algorithm>
#include <array>

namespace scenesound::core {

std::string_view trimmed(std::string_view text)
{
    constexpr std::string_view space = " \t\r\n";
    const std::size_t first = text.find_first_not_of(space);
    if (first == std::string_view::npos) {
        return {};
    }
    return text.substr(first, text.find_last_not_of(space) - first + 1);
}

std::string lowerCase(std::string_view text)
{
    std::string result(text);
    for (char& letter : result) {
        if (letter >= 'A' && letter <= 'Z') {
            letter = static_cast<char>(letter - 'A' + 'a');
        }
    }
    return result;
}

bool isOneOf(std::string_view text, std::initializer_list<std::string_view> choices)
{
    return std::ranges::find(choices, text) != choices.end();
}

void appendToList(std::string& list, std::string_view item, std::string_view separator)
{
    if (!list.empty()) {
        list += separator;
    }
    list += item;
}

bool startsAsWebPage(std::string_view bytes)
{
    constexpr std::size_t enough = 100;
    const std::string start = lowerCase(trimmed(bytes.substr(0, enough)));
    return std::ranges::any_of(std::array{"<!doctype html", "<html", "<head", "<body", "<title"},
                               [&](const char* tag) { return start.starts_with(tag); });
}

} // namespace scenesound::core
