#include "apps/scenesound/option_kinds.h"

#include "scenegraph/diagnostics.h"
#include "scenegraph/parsers/lexer.h"
#include "scenegraph/text.h"

#include <algorithm>
#include <cmath>

namespace scenesound::core::app {

std::vector<double> parseNumbers(std::string_view text)
{
    Lexer lexer(text, {});
    std::vector<double> numbers;
    while (const auto number = lexer.acceptNumber()) {
        numbers.push_back(*number);
    }
    const bool isFinite =
        std::ranges::all_of(numbers, [](double number) { return std::isfinite(number); });
    return lexer.atEnd() && isFinite ? numbers : std::vector<double>();
}

CLI::Validator between(double least, double most)
{
    const auto check = [least, most](const std::string& text) -> std::string {
        Lexer lexer(text, {});
        const auto number = lexer.acceptNumber();
        if (number && lexer.atEnd() && *number >= least && *number <= most) {
            return {};
        }
        return inQuotes(text) + " is not a number from " + std::to_string(std::llround(least)) +
               " to " + std::to_string(std::llround(most));
    };
    return {check, ""};
}

void addChoice(CLI::App& command, const std::string& name, std::string& value,
               const std::vector<std::string>& choices, const std::string& help)
{
    std::string listed;
    for (const std::string& choice : choices) {
        appendToList(listed, choice, "|");
    }
    command.add_option(name, value, value.empty() ? help : help + ". Default: " + value)
        ->check(CLI::IsMember(choices))
        ->option_text(listed);
}

} // namespace scenesound::core::app
