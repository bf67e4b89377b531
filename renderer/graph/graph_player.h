#pragma once

#include "renderer/dsp/channel_mixing.h"
#include "renderer/dsp/spsc_queue.h"
#include "renderer/graph/graph_stage.h"

#include <functional>

namespace scenesound::core {

/// Leads the output of a stage into another. It fades in and out over `fadeDuration`, from the
/// frames at which it opens and closes.
struct Wire {
    static constexpr std::int64_t longAgo = std::numeric_limits<std::int64_t>::min() / 2;
    static constexpr std::int64_t farAhead = -longAgo;

    std::shared_ptr<const GraphStage> from;
    std::vector<Crossing> crossings;
    std::int64_t opensAt = longAgo;
    std::int64_t closesAt = farAhead;
};

struct WiredStage {
    std::shared_ptr<GraphStage> stage;
    std::vector<Wire> wires;
};

/// Each stage comes after its inputs, unless it closes a loop.
using GraphProgram = std::vector<WiredStage>;

/// Something for the thread that plays the graph to do, before the quantum that holds a frame. It
/// must not allocate or free: what it has captured goes with it, on the scene thread.
struct GraphOrder {
    std::int64_t frame = 0;
    std::function<void()> carryOut;
};

/// The audio thread's half of the audio graph. It keeps a little ahead of the voices, which read
/// what it leaves in ComputedClips. Where no orders come, all plays on as it is.
class GraphPlayer {
public:
    /// In frames: how far past the end of a block the voices' resamplers may read.
    static constexpr std::int64_t lookAhead = quantumFrames;

    explicit GraphPlayer(double rate);

    /// Orders must come in the order of their frames, and last until they are carried out. Scene
    /// thread.
    void post(GraphOrder& order);

    /// Plays all that the voices need of it up to this frame.
    void playFor(std::int64_t end) noexcept;

    /// For an order. The former program is left in the place of the new.
    void exchange(GraphProgram& program) noexcept { program_.swap(program); }

    // These are for any thread.

    [[nodiscard]] std::int64_t playedFrames() const { return playedFrames_; }
    [[nodiscard]] std::size_t ordersCarriedOut() const { return ordersCarriedOut_; }

private:
    void carryOutOrders(std::int64_t end) noexcept;
    void play(const Quantum& quantum) noexcept;
    void gatherInput(const WiredStage& wired, const Quantum& quantum) const noexcept;

    BlockFormat format_;
    SpscQueue<GraphOrder*> orders_;
    GraphProgram program_;
    DelayScratch scratch_;
    AlignedBuffer buffer_;
    std::atomic<std::int64_t> playedFrames_ = 0;
    std::atomic<std::size_t> ordersCarriedOut_ = 0;
};

} // namespace scenesound::core
