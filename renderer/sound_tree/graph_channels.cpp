#include "renderer/sound_tree/graph_channels.h"

#include "renderer/media/generated_clips.h"

namespace scenesound::core {

namespace {

struct SignalForm {
    ChannelLayout channels;
    bool isInOutputLayout = false;
};

SignalForm widestInputOf(const GraphNode& node)
{
    SignalForm widest{generatedChannels(1)};
    for (const auto& [from, channel] : node.inputs) {
        const bool isWider = from->width() > widest.channels.size() ||
                             (from->width() == widest.channels.size() && from->isInOutputLayout);
        if (!channel && isWider) {
            widest = {from->channels, from->isInOutputLayout};
        }
    }
    return widest;
}

/// Mono is spread as it would be in Web Audio's destination of that many channels.
std::size_t workingChannelsOfDestination(const GraphNode& node, const SignalForm& input)
{
    const std::size_t wanted = node.rule.channelsFor(input.channels.size());
    if (input.isInOutputLayout && wanted == input.channels.size() && node.mostChannels > 1) {
        return wanted;
    }
    const bool spreadsMono = node.rule.mode == ChannelRule::Mode::Max && node.mostChannels < 6;
    return std::min(spreadsMono ? std::max<std::size_t>(wanted, 2) : wanted, node.mostChannels);
}

std::size_t workingChannelsOf(const GraphNode& node, const SignalForm& input)
{
    if (node.does<Merging>()) {
        return std::clamp<std::size_t>(node.inputs.size(), 1, mostGraphChannels);
    }
    if (const auto* convolving = std::get_if<Convolving>(&node.operation);
        convolving != nullptr && convolving->channels > 1) {
        return 2;
    }
    return node.isDestination ? workingChannelsOfDestination(node, input)
                              : node.rule.channelsFor(input.channels.size());
}

/// On more than two loudspeakers, the voices take each channel to the one that it is meant for. A
/// count that the rules do not know goes by its indices.
SignalForm fittedToOutput(const GraphNode& destination, SignalForm signal,
                          const ChannelLayout& output)
{
    const std::size_t count = signal.channels.size();
    if (output.size() <= 2 || (count > 2 && count != 4 && count != 6)) {
        return {output, true};
    }
    if (count == 1) {
        return {generatedChannels(destination.mostChannels >= 6 ? 6 : 2)};
    }
    return signal;
}

SignalForm outputOf(const GraphNode& node, const SignalForm& input, const ChannelLayout& output)
{
    if (node.does<Playing>() && !node.mediaChannels.empty()) {
        return {node.mediaChannels};
    }
    if (node.does<Submixing>()) {
        return {output, true};
    }
    if (node.does<Listening>()) {
        return {generatedChannels(std::min<std::size_t>(output.size(), 2))};
    }
    if (node.does<Selecting>()) {
        return {generatedChannels(1)};
    }

    const bool keepsForm = node.workingChannels == input.channels.size() && !node.does<Merging>();
    SignalForm signal = keepsForm ? input : SignalForm{generatedChannels(node.workingChannels)};
    return node.isDestination && node.isOutlet ? fittedToOutput(node, std::move(signal), output)
                                               : signal;
}

} // namespace

void countChannels(std::span<GraphNode* const> nodes, const ChannelLayout& output)
{
    // Each round carries the counts through one more Delay that closes a loop.
    constexpr int mostRounds = 64;
    bool hasChanged = true;
    for (int round = 0; hasChanged && round < mostRounds; ++round) {
        hasChanged = false;
        for (GraphNode* node : nodes) {
            const SignalForm input = widestInputOf(*node);
            node->workingChannels = workingChannelsOf(*node, input);

            SignalForm signal = outputOf(*node, input, output);
            hasChanged = hasChanged || signal.channels != node->channels;
            node->channels = std::move(signal.channels);
            node->isInOutputLayout = signal.isInOutputLayout;
        }
    }
}

} // namespace scenesound::core
