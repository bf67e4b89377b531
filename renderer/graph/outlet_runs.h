#pragma once

#include "renderer/graph/patch.h"
#include "renderer/planning/graph_runs.h"

namespace scenesound::core {

/// Gives each outlet of an audio graph a run from when one of its sources starts until all that
/// leads to it has rung out. So a graph that is silent has no voices, and a render knows its end.
/// Scene thread.
class OutletRuns {
public:
    /// Both must outlive it.
    OutletRuns(const Patch& patch, const GraphPlayer& player) : patch_(patch), player_(player) {}

    /// Takes in a step, after the patch has.
    void follow(const SoundTree& tree, const Steps& steps, bool isRewired);

    [[nodiscard]] const GraphRuns& runs() const { return runs_; }

    /// Whether any outlet is playing, or ringing out.
    [[nodiscard]] bool isRinging() const { return !runs_.byOutlet.empty(); }

    /// Whether a tail has gone on for so long that it may never end.
    [[nodiscard]] bool ringsOnAndOn(double now) const;

private:
    struct Tail {
        const GraphNode* outlet = nullptr;
        double since = 0;
    };

    void forgetEndedRuns();
    void survey(const SoundTree& tree, const Steps& steps, bool isRewired);
    void open(const GraphNode& outlet, double sceneTime);
    void close(const GraphNode& outlet, double sceneTime);
    void list(const GraphNode& outlet);
    [[nodiscard]] bool isOpen(const GraphNode& outlet) const;

    /// Whether all that leads to the outlet held no sound in the quantum before this frame.
    [[nodiscard]] bool isQuiet(const GraphNode& outlet, std::int64_t played) const;

    const Patch& patch_;
    const GraphPlayer& player_;
    GraphRuns runs_;
    std::uint64_t runCount_ = std::uint64_t{1} << 63; ///< Apart from those of the SoundTree.
    std::uint64_t feedRevision_ = 0;
    std::map<std::uint64_t, Tail> ringing_; ///< The open ones that are not fed, by their ids.
    std::vector<std::uint64_t> closed_;
};

} // namespace scenesound::core
