#include "apps/scenesound/bake_arguments.h"

#include "apps/scenesound/option_kinds.h"
#include "renderer/soundtrack/sss_format.h"
#include "renderer/spatial/harmonics.h"
#include "scenegraph/text.h"

namespace scenesound::core::app {
namespace {

OrientationGrid gridOf(std::optional<double> spacing, const std::optional<std::string>& elevations)
{
    OrientationGrid grid;
    grid.spacing = spacing.value_or(grid.spacing);
    if (elevations) {
        const std::vector<double> range = parseNumbers(*elevations);
        if (range.size() != 2 || range[0] < -90 || range[0] > range[1] || range[1] > 90) {
            throw ArgumentError("--elevations takes the lowest and the highest, within -90,90, and "
                                "not " +
                                inQuotes(*elevations));
        }
        grid.lowest = range[0];
        grid.highest = range[1];
    }
    return grid;
}

} // namespace

void BakeArguments::addTo(CLI::App& command)
{
    command
        .add_option("-o,--output", output_,
                    ".sss holds a binaural mix for each orientation, at 65 MiB a second. .wav, "
                    ".flac and .opus are ambisonic, and a tenth of that or less")
        ->required()
        ->type_name("FILE");
    command
        .add_option("--order", order_,
                    "Of an ambisonic file. Default: 5, but 1 for .flac, which holds no more")
        ->check(between(1, highestStoredOrder))
        ->type_name("N");
    command.add_option("--spacing", spacing_, "Between the orientations of .sss. Default: 10")
        ->check(between(4, 90))
        ->type_name("DEGREES");
    command
        .add_option("--elevations", elevations_,
                    "How far down and up the head may look in .sss. Default: -45,90")
        ->type_name("LOW,HIGH");
    command
        .add_option("--loop-from", loopStart_,
                    "For --loop: start S seconds in, once all sound has arrived, and fade the end "
                    "into that start. It needs --duration")
        ->check(between(0, 1e7))
        ->type_name("S");
}

SceneDefaults BakeArguments::defaults() const
{
    SceneDefaults defaults{.layout = "binaural", .hasAirAbsorption = true, .threads = 0};
    if (extension() == ".sss") {
        if (order_) {
            throw ArgumentError("--order is for the ambisonic form: .wav, .flac or .opus");
        }
        return defaults;
    }

    if (!isOneOf(extension(), {".wav", ".flac", ".opus", ".caf", ".w64", ".aiff"})) {
        throw ArgumentError("a soundtrack is a .sss, .wav, .flac or .opus file, and not " +
                            inQuotes(output_));
    }
    if (spacing_ || elevations_) {
        throw ArgumentError("--spacing and --elevations are for .sss; an ambisonic file has every "
                            "orientation");
    }
    const std::size_t highest = extension() == ".flac" ? 1 : highestStoredOrder;
    if (order_ > highest) {
        throw ArgumentError("FLAC holds up to 8 channels, and so only the first order; .wav and "
                            ".opus hold up to the fifth");
    }
    defaults.layout = "ambix" + std::to_string(order_.value_or(highest));
    return defaults;
}

void BakeArguments::run(SceneOptions scene, std::optional<int> rate) const
{
    constexpr int opusRate = 48000;

    EngineSettings& engine = scene.engine;
    engine.mix.format.rate = rate.value_or(extension() == ".opus" ? opusRate : SssHeader::rate);
    engine.loopLimit = usualLoopLimit;
    check(scene);

    // On the grid of samples, so that the length is not rounded twice.
    const double loopStart =
        std::round(loopStart_ * engine.mix.format.rate) / engine.mix.format.rate;
    if (engine.duration) {
        *engine.duration += loopStart;
    }

    if (auto* field = std::get_if<AmbixOutput>(&engine.mix.layout)) {
        field->raisesUnplaced = true;
        app::run(RenderCommand{scene, output_, loopStart});
    } else {
        app::run(BakeCommand{scene, {gridOf(spacing_, elevations_), loopStart}, output_});
    }
}

void BakeArguments::check(const SceneOptions& scene) const
{
    const std::optional<double> duration = scene.engine.duration;
    const double rate = scene.engine.mix.format.rate;
    if (scene.layoutName != defaults().layout) {
        throw ArgumentError(
            "bake takes no --layout; the file's extension and --order say what it holds");
    }
    if (scene.backEndName != "native") {
        throw ArgumentError("only the native back end can bake");
    }
    if (extension() == ".sss" && rate != SssHeader::rate) {
        throw ArgumentError("a .sss file is at 44100 Hz; it plays at any rate");
    }
    if (duration && *duration * rate < 1) {
        throw ArgumentError("a soundtrack needs a --duration of more than 0");
    }
    if (loopStart_ > 0 && !duration) {
        throw ArgumentError("--loop-from needs a --duration, which is the length of the loop");
    }
}

std::string BakeArguments::extension() const
{
    return lowerCase(std::filesystem::path(output_).extension().string());
}

} // namespace scenesound::core::app
