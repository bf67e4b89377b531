#pragma once

#include "renderer/graph/unit_maker.h"
#include "renderer/sound_tree/graph_order.h"
#include "renderer/sound_tree/sound_tree.h"

#include <list>

namespace scenesound::core {

/// The stages of an audio graph and the wires between them, kept in step with the SoundTree.
/// Scene thread.
///
/// Nothing is ever cut. A stage that no longer suits its node plays on beside a new one: for one
/// fade the new one's inputs open, and in the next the wires behind them change over. A Delay or
/// a Convolver is closed at its input instead, and rings out.
class Patch {
public:
    /// Both must outlive it.
    Patch(const MixSettings& settings, OrderBook& orders) : maker_(settings), orders_(orders) {}

    /// Takes in a step. Returns whether any stage or wire is new.
    bool follow(const SoundTree& tree, const Steps& steps);

    /// Has a new stage take over in the next step.
    void replace(Unit& unit);

    /// Throws a LimitError if the scene may not have so much more memory for its graph.
    void requireRoom(std::size_t moreBytes, const Node& asker) const;

    /// The retired ones too.
    [[nodiscard]] std::list<Unit>& units() { return units_; }
    [[nodiscard]] bool isEmpty() const { return units_.empty(); }

    /// Null if the node needs no stage.
    [[nodiscard]] Unit* unitOf(const GraphNode& node) const;

    /// One for each of the settings' output streams.
    [[nodiscard]] std::span<Unit* const> streamSums() const { return streamSums_; }

private:
    using Links = std::vector<Unit::Link>;
    using Places = std::unordered_map<const Unit*, std::size_t>; ///< In the list of units.

    void rewire(const SoundTree& tree);
    void replaceWhatWouldCycle(const AudioGraph& graph);
    void matchUnits(const AudioGraph& graph);
    void letRingOut(Unit& former, Unit& successor);
    void retire(Unit& unit, std::int64_t tail = 0);
    [[nodiscard]] Links linksInto(const GraphNode& node) const;
    [[nodiscard]] std::vector<Links> linksIntoStreams(const SoundTree& tree) const;
    void closeAt(Wire& wire, std::int64_t frame);
    void relink(Unit& unit, Links wanted);
    [[nodiscard]] bool hasGoneBy(std::int64_t frame) const;
    void sweep();
    [[nodiscard]] InputLists inputLists(Places& places) const;
    void publishProgram();

    UnitMaker maker_;
    OrderBook& orders_;
    std::list<Unit> units_;
    std::unordered_map<std::uint64_t, Unit*> unitsByNode_;
    std::vector<Unit*> streamSums_;
    std::uint64_t revision_ = 0;
    bool needsRewiring_ = false;
    std::int64_t nextSweep_ = Wire::farAhead;
};

} // namespace scenesound::core
