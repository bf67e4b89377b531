#include "apps/scenesound/view_arguments.h"

#include "apps/scenesound/console.h"
#include "apps/scenesound/option_kinds.h"
#include "apps/viewer/view.h"

namespace scenesound::core::app {

namespace {

view::OverlayChoice parseOverlays(const std::string& list)
{
    view::OverlayChoice choice;
    const std::map<std::string, bool*> named{
        {"inner", &choice.inner},           {"outer", &choice.outer},
        {"direction", &choice.direction},   {"splits", &choice.splits},
        {"wavefronts", &choice.wavefronts}, {"paths", &choice.paths}};

    std::istringstream words(list);
    for (std::string word; std::getline(words, word, ',');) {
        if (isOneOf(word, {"all", "none"})) {
            choice = view::OverlayChoice::all(word == "all");
        } else if (named.contains(word)) {
            *named.at(word) = true;
        } else {
            throw ArgumentError("--overlays takes all, none, or some of inner, outer, direction, "
                                "splits, wavefronts and paths, and not " +
                                inQuotes(word));
        }
    }
    return choice;
}

} // namespace

void ViewArguments::addTo(CLI::App& command)
{
    constexpr int leastSize = 16;

    command
        .add_option_function<std::string>(
            "--size",
            [this](const std::string& text) { options_.size = parseSize(text, leastSize); },
            "Of the window or the screenshot. Default: 1280x720")
        ->type_name("WxH");
    command.add_option("--scale", options_.scale, "Of text and lines. Default: the desktop's")
        ->check(between(0.5, 8))
        ->type_name("FACTOR");
    command
        .add_option_function<std::string>(
            "--overlays",
            [this](const std::string& text) { options_.overlays = parseOverlays(text); },
            "all, or some of inner,outer,direction,splits,wavefronts,paths")
        ->type_name("LIST");
    command.add_flag("--fit", options_.fitsWorld, "Start with the whole world in the picture");

    CLI::Option* screenshot = command
                                  .add_option("--screenshot", screenshot_,
                                              "Write a picture in the place of opening a window")
                                  ->type_name("FILE.png");
    command.add_option("--at", time_, "For --screenshot: seconds after the load. Default: 0")
        ->check(between(0, 1e7))
        ->type_name("S")
        ->needs(screenshot);
    command.add_option("--record", recording_, "Write what is heard to a file, as render would")
        ->type_name("FILE")
        ->excludes(screenshot);
}

void ViewArguments::run(const SceneOptions& scene, const DeviceSettings& device) const
{
    view::ViewOptions options = options_;
    options.file = scene.file.empty() ? std::nullopt : std::optional(scene.file);
    options.engine = scene.engine;
    options.layoutName = scene.layoutName;
    options.isStrict = scene.isStrict;
    options.device = device.name;
    options.rate = device.rate;
    options.latency = device.latency;
    options.recording = recording_;
    options.duration = scene.engine.duration;
    options.echo = print;
    options.quietly = [](const std::function<void()>& action) {
        const MutedSoundSystems muted;
        action();
    };

    if (!screenshot_) {
        catchInterrupts();
        view::show(options, isInterrupted);
    } else if (!options.file) {
        throw ArgumentError("--screenshot needs a SCENE");
    } else if (!lowerCase(*screenshot_).ends_with(".png")) {
        throw ArgumentError("--screenshot writes a .png file, and not " + inQuotes(*screenshot_));
    } else {
        view::takeScreenshot(options, time_, *screenshot_);
    }
}

} // namespace scenesound::core::app
