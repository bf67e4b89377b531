#include "scenegraph/diagnostics.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

namespace scenesound::core {

Error::Error(const std::string& text) : Error({}, text) {}

Error::Error(SourceLocation where, const std::string& text)
    : std::runtime_error(text), message_{std::string(where.file), where.line, text}
{
}

Diagnostics::Diagnostics(Handler handler) : handler_(std::move(handler)) {}

void Diagnostics::warn(SourceLocation where, std::string text)
{
    constexpr std::size_t mostWarnings = 1000;
    if (warnings_.size() > mostWarnings) {
        return;
    }

    Message message{std::string(where.file), where.line, std::move(text)};
    if (!seen_.insert(message.format("")).second) {
        return;
    }
    if (warnings_.size() == mostWarnings) {
        message = {message.file, 0, "too many warnings; the rest are left out"};
    }

    warnings_.push_back(std::move(message));
    if (handler_) {
        handler_(warnings_.back());
    }
}

void Diagnostics::print(SourceLocation where, std::string_view text)
{
    constexpr std::size_t mostLines = 1000;
    constexpr std::size_t longestLine = 1000;

    while (printer_ && !text.empty() && printedLines_ <= mostLines) {
        std::string_view line = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        if (++printedLines_ > mostLines) {
            line = "(too many lines; the rest are left out)";
        }
        printer_({std::string(where.file), where.line, std::string(line.substr(0, longestLine))});
    }
}

std::string inQuotes(std::string_view text)
{
    constexpr std::size_t longest = 200;
    std::string result = "'";
    result += text.substr(0, longest);
    result += text.size() > longest ? "...'" : "'";
    return result;
}

std::string toText(double number)
{
    std::array<char, 32> digits{};
    const auto result =
        std::to_chars(digits.begin(), digits.end(), number, std::chars_format::general, 5);
    return {digits.begin(), result.ptr};
}

std::string toSizeText(std::uint64_t bytes)
{
    constexpr std::array units{" bytes", " KiB", " MiB", " GiB", " TiB"};
    auto size = static_cast<double>(bytes);
    std::size_t unit = 0;
    for (; size >= 1024 && unit + 1 < units.size(); ++unit) {
        size /= 1024;
    }
    return toText(std::round(10 * size) / 10) + units.at(unit);
}

} // namespace scenesound::core
