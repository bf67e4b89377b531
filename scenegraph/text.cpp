#include "scenegraph/text.h"

#include <algorithm>
#include <array>

namespace scenesound::core {

namespace {

std::string spellOut(unsigned char byte)
{
    constexpr std::string_view digits = "0123456789abcdef";
    return {'\\', 'x', digits[byte / 16], digits[byte % 16]};
}

} // namespace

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

std::string printable(std::string_view text)
{
    std::string result;
    for (const char letter : text) {
        const auto byte = static_cast<unsigned char>(letter);

        // The second set of control characters is C2 80 to C2 9F in UTF-8.
        if (result.ends_with('\xc2') && byte < 0xa0) {
            result.pop_back();
            result += spellOut(byte);
        } else if (byte < ' ' || byte == 0x7f) {
            result += spellOut(byte);
        } else {
            result += letter;
        }
    }
    return result;
}

} // namespace scenesound::core
