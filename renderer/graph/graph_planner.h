#pragma once

#include "renderer/dsp/spectrum_analyser.h"
#include "renderer/graph/outlet_runs.h"

namespace scenesound::core {

/// The scene thread's half of the audio graph, which every back end has. It turns the SoundTree's
/// steps into orders for its player, and reads what that leaves behind.
class GraphPlanner {
public:
    /// The settings must outlive it.
    explicit GraphPlanner(const MixSettings& settings);

    [[nodiscard]] GraphPlayer& player() { return player_; }

    /// Takes in a step, and plans up to the horizon. Throws a LimitError if the graph is too big.
    void record(const SoundTree& tree, const Steps& steps, double horizon);

    /// In seconds: how far the graph is played ahead of the blocks, at the most. 0 without one.
    [[nodiscard]] double lead() const;

    [[nodiscard]] const GraphRuns& runs() const { return outlets_.runs(); }
    [[nodiscard]] const OutletRuns& outlets() const { return outlets_; }

    /// Of a DynamicsCompressor, in decibels.
    [[nodiscard]] double reductionOf(const GraphNode& node) const;

    /// Of an Analyser, over the frames before `end`: see SpectrumAnalyser. Nothing for another
    /// node.
    std::vector<float> spectrumOf(const GraphNode& node, std::int64_t end);

    /// Gives the streams what they have not had yet of the frames before `end`.
    void deliver(std::span<const OutputStream> streams, std::int64_t end);

private:
    struct Analysis {
        SpectrumAnalyser analyser;
        std::optional<std::int64_t> end = {};
    };

    void keepHistory(const SoundTree& tree);
    void checkFuses();

    const MixSettings& settings_;
    GraphPlayer player_;
    OrderBook orders_{player_};
    Patch patch_;
    OutletRuns outlets_{patch_, player_};

    std::vector<Unit*> pickups_;
    bool hasEverHadGraph_ = false;
    double nextInspection_ = 0;
    std::unordered_map<std::uint64_t, Analysis> analyses_;
    std::int64_t deliveredFrames_ = 0;
};

} // namespace scenesound::core
