#pragma once

#include <CLI/App.hpp>

namespace scenesound::core::app {

/// Accepts a number from `least` to `most`, and so never "nan".
CLI::Validator between(double least, double most);

/// Finite numbers with commas between them. For any other text, none.
std::vector<double> parseNumbers(std::string_view text);

/// The width and the height that --size gives. Throws an ArgumentError.
std::array<int, 2> parseSize(const std::string& text, int least);

/// An option that takes one of some words. What `value` holds now is the default, if anything.
void addChoice(CLI::App& command, const std::string& name, std::string& value,
               const std::vector<std::string>& choices, const std::string& help);

/// The same for one that takes other words too, which plug-ins bring. The caller checks it.
CLI::Option& addOpenChoice(CLI::App& command, const std::string& name, std::string& value,
                           const std::vector<std::string>& choices, const std::string& help);

/// --bind, which takes a name or an address, with or without brackets. `host` gets it as a number.
CLI::Option& addBindOption(CLI::App& command, std::string& host, const std::string& help);

/// All of a program's subcommands, given or not.
std::vector<const CLI::App*> subcommandsOf(const CLI::App& program);

/// Those that its help lists.
std::vector<const CLI::Option*> listedOptionsOf(const CLI::App& command);

/// What stands for an option's value in the help, such as "FILE" or "a|b". Nothing for a flag.
std::string placeholderOf(const CLI::Option& option);

} // namespace scenesound::core::app
