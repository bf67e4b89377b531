#include "apps/scenesound/layout_arguments.h"

#include "apps/scenesound/option_kinds.h"
#include "renderer/engine/scheduled_events.h"
#include "renderer/layout/layout_file.h"
#include "scenegraph/text.h"

#include <algorithm>

namespace scenesound::core::app {
namespace {

/// In the order of `PanningMethod`.
std::vector<std::string> pannerNames()
{
    return {"vbap", "pairwise", "ambisonic1", "ambisonic2", "allrad"};
}

std::string listOfLayouts()
{
    std::string list;
    for (const std::string& name : layoutNames()) {
        appendToList(list, name);
    }
    return list;
}

} // namespace

void LayoutArguments::addTo(CLI::App& command)
{
    command.option_defaults()->group("Loudspeakers and headphones")->always_capture_default(false);

    command
        .add_option("--layout", layout_,
                    listOfLayouts() + ", or a JSON file of speakers. Default: stereo")
        ->type_name("NAME|FILE");
    addChoice(command, "--panner", panner_, pannerNames(),
              "For loudspeakers. Default: vbap, but for stereo the standard's pan law");
    command
        .add_option("--order", order_,
                    "For allrad: 1 to 3. Default: the highest that so many speakers carry")
        ->check(between(1, 3))
        ->type_name("N");
    command.add_option("--hrtf", hrtf_, "For binaural: a SOFA file. Default: MIT's KEMAR")
        ->type_name("FILE");
    command
        .add_option("--hrtf-voices", filteredVoices_,
                    "For binaural: so many of the loudest get their own filters. Default: " +
                        std::to_string(BinauralOutput().filteredVoices))
        ->check(between(0, 100000))
        ->type_name("N");
}

OutputLayout LayoutArguments::resolve() const
{
    OutputLayout layout = findLayout();
    applyPanner(layout);
    applyHrtf(layout);
    return layout;
}

OutputLayout LayoutArguments::findLayout() const
{
    if (auto named = layoutNamed(layout_)) {
        return *named;
    }

    std::error_code ignored;
    const bool isMeantAsFile = lowerCase(layout_).ends_with(".json") ||
                               layout_.find('/') != std::string::npos ||
                               std::filesystem::exists(layout_, ignored);
    if (!isMeantAsFile) {
        throw ArgumentError("--layout " + inQuotes(layout_) + " is no file, and not one of " +
                            listOfLayouts());
    }
    return SpeakerOutput{readLayoutFile(layout_)};
}

void LayoutArguments::applyPanner(OutputLayout& layout) const
{
    if (order_ && panner_ != "allrad") {
        throw ArgumentError("--order is for --panner allrad");
    }
    if (panner_.empty()) {
        return;
    }

    if (std::holds_alternative<StereoOutput>(layout)) {
        layout = SpeakerOutput{usualArray({Speaker::FrontLeft, Speaker::FrontRight})};
    }
    auto* array = std::get_if<SpeakerOutput>(&layout);
    if (array == nullptr) {
        throw ArgumentError("--panner is for loudspeakers, and not for --layout " + layout_);
    }

    const std::vector<std::string> names = pannerNames();
    array->method = static_cast<PanningMethod>(std::ranges::find(names, panner_) - names.begin());
    array->order = order_;
}

void LayoutArguments::applyHrtf(OutputLayout& layout) const
{
    if (auto* binaural = std::get_if<BinauralOutput>(&layout)) {
        binaural->hrtf = hrtf_;
        binaural->filteredVoices = filteredVoices_.value_or(binaural->filteredVoices);
    } else if (hrtf_ || filteredVoices_) {
        throw ArgumentError(std::string(hrtf_ ? "--hrtf" : "--hrtf-voices") +
                            " is for --layout binaural");
    }
}

} // namespace scenesound::core::app
