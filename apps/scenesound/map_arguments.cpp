#include "apps/scenesound/map_arguments.h"

#include "apps/scenesound/option_kinds.h"

namespace scenesound::core::app {
namespace {

PlanArea parseArea(const std::string& text)
{
    constexpr double farthest = 1e12;
    constexpr double smallest = 1e-3;
    const std::vector<double> numbers = parseNumbers(text);
    if (numbers.size() == 4) {
        PlanArea area(PlanPoint(numbers[0], numbers[1]));
        area.extend(PlanPoint(numbers[2], numbers[3]));
        if (area.sizes().minCoeff() >= smallest &&
            area.min().norm() + area.max().norm() < farthest) {
            return area;
        }
    }
    throw ArgumentError("--area takes two opposite corners as X,Z,X,Z, and not " + inQuotes(text));
}

} // namespace

void addMapArguments(CLI::App& command, MapSettings& map)
{
    command
        .add_option("--height", map.plan.height,
                    "Of the plane that is shown. Default: the listener's, if sound reaches that")
        ->check(between(-1e12, 1e12))
        ->type_name("Y");
    command
        .add_option_function<std::string>(
            "--area", [&map](const std::string& text) { map.plan.area = parseArea(text); },
            "Two opposite corners. Default: round the sounds")
        ->type_name("X,Z,X,Z");
    command
        .add_option_function<std::string>(
            "--size",
            [&map](const std::string& text) {
                const auto size = parseSize(text, MapSettings::leastSize);
                map.width = size[0];
                map.height = size[1];
            },
            "In pixels. Default: 1000x760")
        ->type_name("WxH");
    command.add_flag("--playing", map.plan.isOnlyPlaying,
                     "Only the Sounds that play at that moment");
}

} // namespace scenesound::core::app
