#include "renderer/layout/layout_choice.h"

#include "renderer/layout/layout_file.h"
#include "scenegraph/diagnostics.h"
#include "scenegraph/text.h"

namespace scenesound::core {

namespace {

OutputLayout findLayout(const std::string& name)
{
    if (auto named = layoutNamed(name)) {
        return *named;
    }

    std::error_code ignored;
    const bool isMeantAsFile = lowerCase(name).ends_with(".json") ||
                               name.find('/') != std::string::npos ||
                               std::filesystem::exists(name, ignored);
    if (!isMeantAsFile) {
        throw ArgumentError("--layout " + inQuotes(name) + " is no file, and not one of " +
                            listOfLayouts());
    }
    return SpeakerOutput{readLayoutFile(name)};
}

void applyPanner(const LayoutChoice& choice, OutputLayout& layout)
{
    if (choice.order && choice.panner != PanningMethod::Allrad) {
        throw ArgumentError("--order is for --panner allrad");
    }
    if (!choice.panner) {
        return;
    }

    if (std::holds_alternative<StereoOutput>(layout)) {
        layout = SpeakerOutput{usualArray({Speaker::FrontLeft, Speaker::FrontRight})};
    }
    auto* array = std::get_if<SpeakerOutput>(&layout);
    if (array == nullptr) {
        throw ArgumentError("--panner is for loudspeakers, and not for --layout " + choice.name);
    }
    array->method = *choice.panner;
    array->order = choice.order;
}

void applyHrtf(const LayoutChoice& choice, OutputLayout& layout)
{
    if (auto* binaural = std::get_if<BinauralOutput>(&layout)) {
        binaural->hrtf = choice.hrtf;
        binaural->filteredVoices = choice.filteredVoices.value_or(binaural->filteredVoices);
    } else if (choice.hrtf || choice.filteredVoices) {
        throw ArgumentError(std::string(choice.hrtf ? "--hrtf" : "--hrtf-voices") +
                            " is for --layout binaural");
    }
}

} // namespace

OutputLayout LayoutChoice::resolve() const
{
    OutputLayout layout = findLayout(name);
    applyPanner(*this, layout);
    applyHrtf(*this, layout);
    return layout;
}

std::string listOfLayouts()
{
    std::string list;
    for (const std::string& name : layoutNames()) {
        appendToList(list, name);
    }
    return list;
}

} // namespace scenesound::core
