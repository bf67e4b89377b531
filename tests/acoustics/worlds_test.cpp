#include "tests/support/checks.h"
#include "tests/support/paths.h"
#include "tests/support/process.h"

#include <nlohmann/json.hpp>

namespace scenesound::core::test {

namespace {

/// The mid-band figures of one of the project's scenes, which must load without a warning.
nlohmann::json midBandOfWorld(std::string_view scene, std::vector<std::string> options)
{
    options.insert(options.begin(), {"impulse", scenesDirectory() / scene, "--json", "--layout",
                                     "mono", "--rate", "8000"});
    const ProcessResult result = runScenesound(options);
    REQUIRE(result.status == 0);
    CHECK(result.errors.empty());
    return nlohmann::json::parse(result.output)["mid"];
}

} // namespace

TEST_CASE("two-rooms: one click on the door shuts the sound out, and another lets it in again")
{
    const auto levelAfter = [](std::vector<std::string> options) {
        options.insert(options.end(), {"--at", "3", "--duration", "0.3"});
        return midBandOfWorld("two-rooms.x3dv", options)["level"].get<double>();
    };
    const double open = levelAfter({});
    CHECK(levelAfter({"--touch", "0:Handle"}) < open - 10);
    CHECK(levelAfter({"--touch", "0:Handle", "--touch", "1.5:Handle"}) == Near{open, 0.5});
}

TEST_CASE("concert-hall: it reverberates for as long as Eyring's formula has it")
{
    // Seats, curtain, plaster, wood, parquet and the doorway. Air takes 4 dB a kilometre.
    constexpr double absorption =
        1090 * 0.28 + 270 * 0.63 + 1440 * 0.06 + 728 * 0.14 + 560 * 0.07 + 10;
    constexpr double volume = 20 * 36 * 14;
    constexpr double surface = 1090 + 2 * (20 * 36 + 20 * 14 + 36 * 14);
    const double ofAir = 4 * volume * 0.004 * std::log(10) / 10;
    const double eyring = 0.161 * volume / (ofAir - surface * std::log(1 - absorption / surface));

    CHECK(midBandOfWorld("concert-hall.x3d", {})["rt60"].get<double>() ==
          Near{eyring, 0.15 * eyring});
}

} // namespace scenesound::core::test
