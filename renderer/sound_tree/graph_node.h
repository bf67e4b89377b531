#pragma once

#include "nodes/sound/operations.h"
#include "renderer/sound_tree/listener.h"
#include "renderer/sound_tree/playback_log.h"

namespace scenesound::core {

class Representative;

/// What a node's fields say of its part in an audio graph.
struct NodeDescription {
    NodeDescription() = default;

    /// Of an AudioNode or a MediaSource. A processor that is disabled passes its input on.
    explicit NodeDescription(const Node& node);

    /// Whether the one can take the other's place without any change to wires or channels.
    [[nodiscard]] bool isWiredLike(const NodeDescription& other) const;

    Operation operation;
    double gain = 1;
    ChannelRule rule;
    ChannelLayout mediaChannels;

    // Of a destination.
    bool isDestination = false;
    std::size_t mostChannels = mostGraphChannels;
    Strings streams;
};

/// One node of an audio graph, however often it is USEd, reduced to what a back end needs.
struct GraphNode : NodeDescription {
    struct Input {
        GraphNode* from = nullptr;
        std::optional<std::size_t> channel = {}; ///< Just that one, from a ChannelSplitter.
    };

    template <typename Kind>
    [[nodiscard]] bool does() const
    {
        return std::holds_alternative<Kind>(operation);
    }

    /// Whether it mixes voices of its own.
    [[nodiscard]] bool isPickup() const { return does<Listening>() || does<Submixing>(); }

    /// Of its output.
    [[nodiscard]] std::size_t width() const { return channels.size(); }

    std::uint64_t id = 0; ///< No other of this world has had it, or will.
    Node* node = nullptr; ///< For a submix, the one that it feeds.

    std::vector<Input> inputs;
    std::vector<GraphNode*> consumers;

    bool isOutlet = false;   ///< Voices play it: it is a Sound, or a destination without a stream.
    bool bearsSound = false; ///< Otherwise it is always silent, and needs no stage.
    bool isInLoop = false;
    bool closesLoop = false; ///< A Delay in a loop.
    bool isMuted = false;    ///< In a loop without a Delay. It has lost its inputs.
    bool followsPickup = false;

    std::size_t workingChannels = 1; ///< To which its inputs are brought.
    ChannelLayout channels;
    bool isInOutputLayout = false; ///< Each channel is ready for that of the output.

    const PlaybackLog* playback = nullptr; ///< Of a source.
    std::vector<SoundSource*> users;       ///< Of an outlet.
    std::vector<SoundSource*> heard;       ///< By a pickup.

    // Of a virtual microphone.
    const Representative* place = nullptr;
    std::vector<Listener> ears;

    /// Whether a source that leads here has played in this step, and when the latest of those
    /// began.
    bool isFed = false;
    double latestStart = 0;

    bool isListed = false;
};

/// Of nodes that come inputs first.
inline std::vector<GraphNode*> consumersFirst(std::span<GraphNode* const> nodes)
{
    return {nodes.rbegin(), nodes.rend()};
}

/// Calls `visit` once for the node and each that it leads to, against the signal or with it. Where
/// that returns false, the search goes no further.
void searchUpstream(const GraphNode& first, const std::function<bool(const GraphNode&)>& visit);
void searchDownstream(GraphNode& first, const std::function<bool(GraphNode&)>& visit);

} // namespace scenesound::core
