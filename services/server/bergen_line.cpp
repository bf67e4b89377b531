#include "services/server/bergen_line.h"

#include "scenegraph/text.h"

#include <charconv>

namespace scenesound::core {
namespace {

constexpr std::size_t longestBergenLine = 1024;

std::vector<std::string_view> wordsOfBergenLine(std::string_view text)
{
    constexpr std::string_view spaces = " \t\r\n";
    std::vector<std::string_view> words;
    for (std::size_t start = text.find_first_not_of(spaces); start != std::string_view::npos;) {
        const std::size_t end = text.find_first_of(spaces, start);
        words.push_back(text.substr(start, end - start));
        start = text.find_first_not_of(spaces, end);
    }
    return words;
}

std::optional<std::int32_t> toBergenHandle(std::string_view word)
{
    std::int32_t handle = 0;
    const char* end = word.data() + word.size();
    const auto [stop, error] = std::from_chars(word.data(), end, handle);
    return error == std::errc() && stop == end && handle >= -1 ? std::optional(handle)
                                                               : std::nullopt;
}

/// Takes the words that tell what is new, and returns the others.
std::span<const std::string_view> readBergenCreation(std::span<const std::string_view> words,
                                                     BergenLine& line)
{
    if (line.verb != "new") {
        line.kind = line.verb.substr(3);
        line.verb = "new";
        return words;
    }
    if (words.empty()) {
        return words;
    }
    line.kind = lowerCase(words.front());
    words = words.subspan(1);

    // Version 0.5 has one word more. A file's name may be a number too.
    if (words.size() > (line.kind == "sample" ? 1 : 0)) {
        if (const auto handle = toBergenHandle(words.front()); handle >= 0) {
            line.chosenHandle = handle;
            return words.subspan(1);
        }
    }
    return words;
}

} // namespace

std::optional<BergenLine> BergenLine::parse(std::string_view datagram)
{
    const std::string_view whole = datagram.substr(0, datagram.find('\0'));
    if (whole.size() > longestBergenLine) {
        return std::nullopt;
    }
    const std::vector<std::string_view> words = wordsOfBergenLine(whole);
    const auto number = words.size() >= 2 ? toBergenHandle(words[0]) : std::nullopt;
    if (!number) {
        return std::nullopt;
    }

    BergenLine line;
    line.text = trimmed(whole);
    line.handle = *number;
    line.verb = lowerCase(words[1]);

    std::span<const std::string_view> further = std::span(words).subspan(2);
    if (line.isForServer() && line.verb.starts_with("new")) {
        further = readBergenCreation(further, line);
    }
    for (const std::string_view word : further) {
        line.arguments.emplace_back(std::string(word));
    }
    return line;
}

} // namespace scenesound::core
