#pragma once

#include "tests/support/signal.h"

#include <array>
#include <filesystem>
#include <string>

namespace scenesound::core::test {

/// What a SOFA file holds for one direction.
struct EarResponses {
    double azimuth = 0; ///< In degrees, as is the elevation.
    double elevation = 0;
    double distance = 1;
    std::array<Signal, 2> ears;
    std::array<double, 2> delays{}; ///< In samples.
};

/// The default set, as libmysofa gives it.
std::vector<EarResponses> readKemar();

/// Writes a SimpleFreeFieldHRIR file, in single precision and compressed without shuffling.
void writeSofa(const std::filesystem::path& file, const std::vector<EarResponses>& measurements,
               const std::string& dataType = "FIR");

} // namespace scenesound::core::test
