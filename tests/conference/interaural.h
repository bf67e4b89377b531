#pragma once

#include "tests/support/checks.h"
#include "tests/support/formulas.h"
#include "tests/support/sofa.h"

#include <complex>

namespace scenesound::core::test {

/// How a tone under 700 Hz differs between the ears. Both are positive where it is on the left.
struct EarDifference {
    double delay = 0; ///< In seconds.
    double level = 0; ///< In decibels.
};

/// By the cross-spectrum of Hann windows that are so many seconds long, between two times.
inline EarDifference earDifferenceOf(const std::vector<Signal>& ears, double frequency,
                                     double start, double end, double window = 0.1)
{
    const auto phasorOf = [&](const Signal& piece) {
        std::complex<double> sum;
        for (double time = 0; const double sample : piece.samples) {
            sum += sample * std::pow(std::sin(std::numbers::pi * time / window), 2) *
                   std::polar(1.0, -2 * std::numbers::pi * frequency * time);
            time += 1 / piece.rate;
        }
        return sum;
    };

    std::complex<double> cross;
    std::array<double, 2> powers{};
    for (int index = 0; start + (index + 1) * window <= end + 1e-9; ++index) {
        const double first = start + index * window;
        const std::complex left = phasorOf(ears.at(0).between(first, first + window));
        const std::complex right = phasorOf(ears.at(1).between(first, first + window));
        cross += left * std::conj(right);
        powers[0] += std::norm(left);
        powers[1] += std::norm(right);
    }
    return {std::arg(cross) / (2 * std::numbers::pi * frequency),
            10 * std::log10(powers[0] / powers[1])};
}

/// In decibels, in the default head's file as libmysofa reads it, at the nearest measurement.
inline double measuredEarLevelOf(double azimuth, double frequency)
{
    static const std::vector<EarResponses> head = readKemar();
    const auto nearest = std::ranges::max_element(head, {}, [&](const EarResponses& responses) {
        return formula::direction(responses.azimuth, responses.elevation)
            .dot(formula::direction(azimuth));
    });

    const auto gainAt = [&](const Signal& response) {
        std::complex<double> sum;
        for (double time = 0; const double sample : response.samples) {
            sum += sample * std::polar(1.0, -2 * std::numbers::pi * frequency * time);
            time += 1 / response.rate;
        }
        return std::abs(sum);
    };
    return decibels(gainAt(nearest->ears[0]) / gainAt(nearest->ears[1]));
}

/// At low frequencies a head of radius a delays by 3 a sin(azimuth) / c (Kuhn 1977).
inline void checkToneComesFrom(double azimuth, double frequency, const EarDifference& measured)
{
    constexpr double headRadius = 0.0875;
    const double side = std::sin(azimuth * formula::degree);

    CAPTURE(azimuth);
    CHECK(measured.delay == Near{3 * headRadius * side / formula::speedOfSound, 60e-6});
    CHECK(measured.level == Near{measuredEarLevelOf(azimuth, frequency), 1});
}

} // namespace scenesound::core::test
