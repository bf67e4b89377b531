#include "apps/scenesound/cluster_arguments.h"

namespace scenesound::core::app {
namespace {

constexpr const char* clusterGroup = "Several machines";

} // namespace

void ClusterArguments::addShard(CLI::App& command)
{
    command
        .add_option("--shard", shard_,
                    "Only share K of N of the Sounds, with K from 1. The shares sum to the whole")
        ->type_name("K/N")
        ->group(clusterGroup);
}

CLI::Option& ClusterArguments::addStreamTargets(CLI::App& command)
{
    return *command
                .add_option("--stream-to", targets_,
                            "In place of a device, send all channels, or those such as 1-6,9, to "
                            "'scenesound receive' there. Repeatable. Default port: " +
                                std::to_string(usualReceiverPort))
                ->type_name("HOST[:PORT][=CHANNELS]")
                ->allow_extra_args(false)
                ->group(clusterGroup);
}

Shard ClusterArguments::shard() const
{
    return shard_ ? parseShard(*shard_) : Shard();
}

std::vector<StreamTarget> ClusterArguments::targetsFor(const OutputLayout& layout) const
{
    std::vector<StreamTarget> targets;
    for (const std::string& text : targets_) {
        StreamTarget target = StreamTarget::parse(text, channelsOf(layout).size());
        if (std::ranges::count(targets, target.label(), &StreamTarget::label) > 0) {
            throw ArgumentError("--stream-to names " + inQuotes(target.label()) +
                                " twice; give all its channels at once, as in =1-2,5-6");
        }
        targets.push_back(std::move(target));
    }
    return targets;
}

} // namespace scenesound::core::app
