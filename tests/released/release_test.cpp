// What release d302f8e stored and offered. The README in its folder describes each file.

#include "tests/support/background.h"
#include "tests/support/checks.h"
#include "tests/support/paths.h"
#include "tests/support/process.h"
#include "tests/support/scratch_directory.h"
#include "tests/support/wave_file.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <fstream>
#include <map>
#include <sstream>

namespace scenesound::core::test {
namespace {

std::string releasedFile(std::string_view name)
{
    return sourceDirectory() / "tests/released/d302f8e" / name;
}

/// Renders half a second, and compares each channel with what the release gave under that name.
void checkReleasedLevels(const std::string& name, std::vector<std::string> arguments)
{
    const ScratchDirectory scratch;
    arguments.insert(arguments.begin(), {"render", "--duration", "0.5", "-o", scratch / "out.wav"});
    const ProcessResult result = runScenesound(arguments);
    REQUIRE_MESSAGE(result.status == 0, result.errors);
    CHECK(result.errors != Containing{"warning"});

    std::vector<double> levels;
    for (const Signal& channel : decodeWave(readFile(scratch / "out.wav"))) {
        levels.push_back(std::max(decibels(channel.rms()), -80.0));
    }
    checkAll(levels, nlohmann::json::parse(readFile(releasedFile("levels.json"))).at(name), 0.02);
}

/// Whether a line of the help begins with the option, or with names that include it: "-o,--output".
bool listsOption(const std::string& help, const std::string& option)
{
    std::istringstream lines(help);
    for (std::string line; std::getline(lines, line);) {
        std::ranges::replace(line, ',', ' ');
        std::istringstream words(line);
        for (std::string word; words >> word && word.starts_with('-');) {
            if (word == option) {
                return true;
            }
        }
    }
    return false;
}

} // namespace

TEST_CASE("a released .sss file plays under released poses at its levels")
{
    checkReleasedLevels("sss", {releasedFile("world.wrl"), "--soundtrack",
                                releasedFile("track.sss"), "--tracker", releasedFile("poses.csv"),
                                "--layout", "binaural", "--send", "0:Hiss.intensity=0"});
}

TEST_CASE("a released sound field plays under released poses at its levels")
{
    checkReleasedLevels("field", {"--soundtrack", releasedFile("track.opus"), "--tracker",
                                  releasedFile("poses.csv"), "--layout", "quad"});
}

TEST_CASE("a released layout file gives its levels")
{
    checkReleasedLevels("layout",
                        {releasedFile("world.wrl"), "--layout", releasedFile("layout.json")});
}

TEST_CASE("a released list of sources gives its levels")
{
    checkReleasedLevels("list", {releasedFile("sources.csv"), "--layout", "5.1"});
}

TEST_CASE("each command has every option that it was released with")
{
    std::map<std::string, std::string> helpByCommand;
    std::size_t count = 0;
    std::ifstream list(releasedFile("flags.txt"));
    for (std::string command, option; list >> command >> option; ++count) {
        if (!helpByCommand.contains(command)) {
            helpByCommand[command] = runScenesound({command, "--help"}).output;
        }
        CAPTURE(command);
        CAPTURE(option);
        CHECK(listsOption(helpByCommand[command], option));
    }
    CHECK(count == 646);
}

TEST_CASE("the library exports every symbol that it was released with, in the same version")
{
    const ScratchDirectory scratch;
    BackgroundProcess lister("nm --dynamic --defined-only '" + sharedLibrary().string() + "' >'" +
                             (scratch / "symbols").string() + "'");
    REQUIRE(lister.wait() == 0);
    const std::string exported = readFile(scratch / "symbols");

    std::size_t count = 0;
    std::ifstream list(releasedFile("symbols.txt"));
    for (std::string symbol; list >> symbol; ++count) {
        CAPTURE(symbol);
        CHECK(exported.find(std::string(" ").append(symbol).append("\n")) != std::string::npos);
    }
    CHECK(count == 126);
}

} // namespace scenesound::core::test
