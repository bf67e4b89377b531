#pragma once

#include "nodes/sound/operations.h"
#include "renderer/dsp/bus.h"
#include "renderer/flow/sound_delay.h"
#include "renderer/graph/ramp.h"

#include <atomic>

namespace scenesound::core {

/// The quantum that is being played, and room to work in.
struct Quantum {
    std::int64_t first = 0; ///< In frames of the flow graph.
    EmissionSpan span;
    DelayScratch& scratch;
    std::span<float> buffer; ///< Aligned.

    [[nodiscard]] std::int64_t end() const { return first + std::int64_t{quantumFrames}; }
};

struct StageFormat {
    double rate = 48000;
    std::size_t inputs = 1; ///< In channels, as are the outputs.
    std::size_t outputs = 1;
    double gain = 1;
    bool closesLoop = false; ///< It gets its input a quantum late.
};

/// A node of an audio graph as a stage of the flow graph. These come before the demultiplexer, and
/// have all channels. Made and destroyed on the scene thread; used by the one that plays the graph.
///
/// A stage that has nothing to do rests, and costs next to nothing. One whose level runs away blows
/// its fuse and is silent for good, so that the limiter does not turn all other sound down.
class GraphStage {
public:
    explicit GraphStage(const StageFormat& format);
    GraphStage(const GraphStage&) = delete;
    GraphStage& operator=(const GraphStage&) = delete;
    virtual ~GraphStage() = default;

    [[nodiscard]] const StageFormat& format() const { return format_; }

    /// To be filled before each quantum is played.
    [[nodiscard]] Bus& input() { return input_; }
    [[nodiscard]] const Bus& output() const { return output_; }

    void play(const Quantum& quantum) noexcept;

    /// Takes new values. While it is silent they hold at once, so that a note starts with them.
    void adjust(const Operation& operation, double gain, std::int64_t deadline) noexcept;

    // These are for any thread.

    /// The end of the last quantum in which it gave sound, or held any that is still to come.
    [[nodiscard]] std::int64_t busyUntil() const { return busyUntil_; }

    [[nodiscard]] bool hasBlown() const { return hasBlown_; }

private:
    /// Adds to the output, which is silent before.
    virtual void process(const Quantum& quantum, const Bus& input, Bus& output) noexcept = 0;

    /// The operation is of the kind that the stage was made for.
    virtual void retune(const Operation& /*operation*/, Deadline /*deadline*/) noexcept {}

    /// For how many frames after its input it may start to sound again.
    [[nodiscard]] virtual std::int64_t tail() const { return 0; }

    /// For how many frames after its input its state is not yet that of silence.
    [[nodiscard]] virtual std::int64_t memory() const { return tail(); }

    /// Whether it has work to do without any input.
    [[nodiscard]] virtual bool isRestless() const { return false; }

    /// The RMS at which its fuse blows.
    [[nodiscard]] virtual double fuseLevel() const;

    void applyGain(Sweep gain) noexcept;

    StageFormat format_;
    Bus input_;
    Bus output_;
    Ramp gain_;
    std::int64_t inputEnd_ = std::numeric_limits<std::int32_t>::min();
    bool isSounding_ = false;
    bool isBusy_ = false;
    std::atomic<std::int64_t> busyUntil_ = 0;
    std::atomic<bool> hasBlown_ = false;
};

/// The fuse of a stage through which sound may come round again: 24 dB over full scale.
inline constexpr double loopFuseLevel = 16;

} // namespace scenesound::core
