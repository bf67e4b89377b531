#include "apps/scenesound/layout_arguments.h"

#include "apps/scenesound/option_kinds.h"
#include "scenegraph/diagnostics.h"

#include <algorithm>

namespace scenesound::core::app {
namespace {

/// In the order of `PanningMethod`.
std::vector<std::string> pannerNames()
{
    return {"vbap", "pairwise", "ambisonic1", "ambisonic2", "allrad"};
}

} // namespace

void LayoutArguments::addTo(CLI::App& command)
{
    command.option_defaults()->group("Loudspeakers and headphones")->always_capture_default(false);

    command
        .add_option(
            "--layout", name_,
            listOfLayouts() +
                ", or a JSON file of speakers. Default: stereo, but binaural with a soundtrack "
                "and in a conference")
        ->type_name("NAME|FILE");
    addChoice(command, "--panner", panner_, pannerNames(),
              "For loudspeakers. Default: vbap, but for stereo the standard's pan law");
    command
        .add_option("--order", choice_.order,
                    "For allrad: 1 to 3. Default: the highest that so many speakers carry")
        ->check(between(1, 3))
        ->type_name("N");
    addHead(command);
}

void LayoutArguments::addToBake(CLI::App& command)
{
    command.option_defaults()->group("The head of a .sss file")->always_capture_default(false);
    command.add_option("--layout", name_)->group("");
    addHead(command);
}

void LayoutArguments::addHead(CLI::App& command)
{
    command.add_option("--hrtf", hrtf_, "For binaural: a SOFA file. Default: MIT's KEMAR")
        ->type_name("FILE");
    command
        .add_option("--hrtf-voices", choice_.filteredVoices,
                    "For binaural: so many of the loudest get their own filters. Default: " +
                        std::to_string(BinauralOutput().filteredVoices))
        ->check(between(0, 100000))
        ->type_name("N");
}

OutputLayout LayoutArguments::resolve(const std::string& usual) const
{
    LayoutChoice choice = choice_;
    choice.name = nameOr(usual);
    if (!panner_.empty()) {
        const std::vector<std::string> names = pannerNames();
        choice.panner =
            static_cast<PanningMethod>(std::ranges::find(names, panner_) - names.begin());
    }
    choice.hrtf = hrtf_;
    if (usual.starts_with("ambix") && (choice.hrtf || choice.filteredVoices)) {
        throw ArgumentError(
            "--hrtf and --hrtf-voices are for .sss; an ambisonic file gets its head as it plays");
    }
    return choice.resolve();
}

} // namespace scenesound::core::app
