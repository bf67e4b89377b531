#pragma once

#include "scenegraph/diagnostics.h"
#include "tests/support/signal.h"

#include <doctest/doctest.h>

#include <cmath>
#include <functional>
#include <ostream>

namespace scenesound::core::test {

/// For `CHECK(measured == Near{expected, tolerance})`. NaN is near nothing.
struct Near {
    double expected = 0;
    double tolerance = 1e-6;

    friend bool operator==(double measured, const Near& near)
    {
        return std::abs(measured - near.expected) <= near.tolerance;
    }

    friend std::ostream& operator<<(std::ostream& stream, const Near& near)
    {
        stream.precision(10);
        return stream << near.expected << " +- " << near.tolerance;
    }
};

/// A gain within so many decibels.
inline Near gainOf(double gain, double toleranceInDecibels = 0.05)
{
    return {gain, std::abs(gain) * (1 - std::pow(10, -toleranceInDecibels / 20))};
}

/// Checks each value against the expected one in its place.
inline void checkAll(const std::vector<double>& measured, const std::vector<double>& expected,
                     double tolerance = 1e-5)
{
    REQUIRE(measured.size() == expected.size());
    for (std::size_t index = 0; index < measured.size(); ++index) {
        CAPTURE(index);
        CHECK(measured[index] == Near{expected[index], tolerance});
    }
}

/// For `CHECK(text == Containing{"part"})`.
struct Containing {
    std::string part;

    friend bool operator==(const std::string& text, const Containing& containing)
    {
        return text.find(containing.part) != std::string::npos;
    }

    friend std::ostream& operator<<(std::ostream& stream, const Containing& containing)
    {
        return stream << "..." << containing.part << "...";
    }
};

/// The Error that the action throws, as the user would see it, or "no error".
inline std::string errorOf(const std::function<void()>& action)
{
    try {
        action();
    } catch (const Error& error) {
        return error.message().format("error");
    }
    return "no error";
}

/// All warnings as the user would see them, a line each.
inline std::string textOf(const Diagnostics& diagnostics)
{
    std::string text;
    for (const Message& warning : diagnostics.warnings()) {
        text += warning.format("warning") + "\n";
    }
    return text;
}

} // namespace scenesound::core::test
