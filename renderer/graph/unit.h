#pragma once

#include "renderer/graph/computed_clip.h"
#include "renderer/graph/source_cues.h"
#include "renderer/sound_tree/graph_node.h"

namespace scenesound::core {

class PickupStage;

/// A stage as the scene thread knows it.
struct Unit {
    struct Link {
        Unit* from = nullptr;
        Wire wire;
    };

    /// Whether the stage can take on the node as it is now. Otherwise a new one is faded in.
    [[nodiscard]] bool suits(const GraphNode& wanted) const;

    /// In seconds: for how long it should ring on beside the stage that takes over as `successor`.
    [[nodiscard]] double tailBeside(const GraphNode& successor) const;

    /// Passes the node's new values and runs on to the stage.
    void follow(const Steps& steps, OrderBook& orders);

    [[nodiscard]] std::size_t bytes() const { return ownBytes + (clip ? clip->bytes() : 0); }

    /// Null once it is retired, and for the sum of a stream.
    const GraphNode* node = nullptr;

    // As the stage has them.
    Operation operation;
    double gain = 1;
    bool isDiscrete = false;

    std::shared_ptr<GraphStage> stage;
    std::vector<Link> links;
    std::size_t ownBytes = 0;

    // Each of these is there for some kinds of node.
    std::optional<SourceCues> cues;
    PickupStage* pickup = nullptr;
    std::size_t ears = 0;
    std::shared_ptr<ComputedClip> clip;

    /// Retired units of the same node, whose tails still go where its output does.
    std::vector<Unit*> forerunners;

    std::optional<std::int64_t> retiresAt; ///< The frame from which it need not be played.
    std::int64_t lastChange = 0;           ///< The frame at which its node last had new values.
    bool needsReplacing = false;

    // Within a rewiring.
    bool isNew = true;
    bool startsFromSilence = true;
};

} // namespace scenesound::core
