#pragma once

#include <CLI/App.hpp>

namespace scenesound::core::app {

/// Accepts a number from `least` to `most`, and so never "nan".
CLI::Validator between(double least, double most);

/// Finite numbers with commas between them. For any other text, none.
std::vector<double> parseNumbers(std::string_view text);

/// An option that takes one of some words. What `value` holds now is the default, if anything.
void addChoice(CLI::App& command, const std::string& name, std::string& value,
               const std::vector<std::string>& choices, const std::string& help);

} // namespace scenesound::core::app
