#include "apps/scenesound/option_kinds.h"

#include "renderer/network/socket.h"
#include "scenegraph/diagnostics.h"
#include "scenegraph/parsers/lexer.h"
#include "scenegraph/text.h"

#include <CLI/CLI.hpp>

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

CLI::Option& addBindOption(CLI::App& command, std::string& host, const std::string& help)
{
    const auto take = [&host](const std::string& text) {
        try {
            host = Endpoint{std::string(Endpoint::bareHost(text))}.numericHost();
        } catch (const Error& error) {
            throw ArgumentError("--bind takes an address or a name of this machine, and not " +
                                inQuotes(text) + ": " + error.what());
        }
    };
    return *command
                .add_option_function<std::string>("--bind", take,
                                                  "Where to listen; " + help + ". Default: " + host)
                ->type_name("ADDRESS");
}

CLI::Option& addOpenChoice(CLI::App& command, const std::string& name, std::string& value,
                           const std::vector<std::string>& choices, const std::string& help)
{
    std::string listed;
    for (const std::string& choice : choices) {
        appendToList(listed, choice, "|");
    }
    return *command.add_option(name, value, value.empty() ? help : help + ". Default: " + value)
                ->option_text(listed);
}

std::array<int, 2> parseSize(const std::string& text, int least)
{
    constexpr int largest = 8000;
    std::string list = text;
    std::ranges::replace(list, 'x', ',');
    const std::vector<double> numbers = parseNumbers(list);
    if (numbers.size() != 2 || std::ranges::min(numbers) < least ||
        std::ranges::max(numbers) > largest) {
        throw ArgumentError("--size takes WIDTHxHEIGHT, each from " + std::to_string(least) +
                            " to " + std::to_string(largest) + ", and not " + inQuotes(text));
    }
    return {static_cast<int>(numbers[0]), static_cast<int>(numbers[1])};
}

void addChoice(CLI::App& command, const std::string& name, std::string& value,
               const std::vector<std::string>& choices, const std::string& help)
{
    addOpenChoice(command, name, value, choices, help).check(CLI::IsMember(choices));
}

std::vector<const CLI::App*> subcommandsOf(const CLI::App& program)
{
    return program.get_subcommands([](const CLI::App*) { return true; });
}

std::vector<const CLI::Option*> listedOptionsOf(const CLI::App& command)
{
    return command.get_options([](const CLI::Option* option) {
        return option->nonpositional() && !option->get_group().empty();
    });
}

std::string placeholderOf(const CLI::Option& option)
{
    if (option.get_items_expected_max() == 0) {
        return "";
    }
    return option.get_option_text().empty() ? option.get_type_name() : option.get_option_text();
}

} // namespace scenesound::core::app
