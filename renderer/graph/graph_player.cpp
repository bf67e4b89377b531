#include "renderer/graph/graph_player.h"

#include "renderer/dsp/denormals.h"

namespace scenesound::core {

GraphPlayer::GraphPlayer(double rate)
    : format_{rate, quantumFrames}, scratch_(format_), buffer_(quantumFrames)
{
}

void GraphPlayer::post(GraphOrder& order)
{
    orders_.prepare() = &order;
    orders_.publish();
}

void GraphPlayer::playFor(std::int64_t end) noexcept
{
    constexpr std::int64_t frames = quantumFrames;
    for (std::int64_t first = playedFrames_; first < end + lookAhead; first += frames) {
        carryOutOrders(first + frames);

        // Without a graph, plans lag less. One that is added then must not find its start gone by.
        if (program_.empty() && first + frames > end) {
            return;
        }
        if (!program_.empty()) {
            const std::int64_t number = first / frames;
            play(
                {first, {format_.startOf(number), format_.startOf(number + 1)}, scratch_, buffer_});
        }
        playedFrames_.store(first + frames, std::memory_order_release);
    }
}

void GraphPlayer::carryOutOrders(std::int64_t end) noexcept
{
    for (GraphOrder** order = orders_.front(); order != nullptr && (*order)->frame < end;
         order = orders_.front()) {
        (*order)->carryOut();
        orders_.pop();
        ++ordersCarriedOut_;
    }
}

void GraphPlayer::play(const Quantum& quantum) noexcept
{
    const ScopedFlushToZero flushToZero;

    // The outputs still hold the last quantum.
    for (const WiredStage& wired : program_) {
        if (wired.stage->format().closesLoop) {
            gatherInput(wired, quantum);
        }
    }
    for (const WiredStage& wired : program_) {
        if (!wired.stage->format().closesLoop) {
            gatherInput(wired, quantum);
        }
        wired.stage->play(quantum);
    }
}

void GraphPlayer::gatherInput(const WiredStage& wired, const Quantum& quantum) const noexcept
{
    const auto risen = [this](std::int64_t frames) {
        return std::clamp(static_cast<double>(frames) / (fadeDuration * format_.rate), 0.0, 1.0);
    };

    Bus& input = wired.stage->input();
    input.silence();
    for (const Wire& wire : wired.wires) {
        // So the weights of wires that take over from each other always add up to 1.
        const auto weightAt = [&](std::int64_t frame) {
            return std::max(risen(frame - wire.opensAt) - risen(frame - wire.closesAt), 0.0);
        };
        mixAcross(wire.from->output(), wire.crossings,
                  {weightAt(quantum.first), weightAt(quantum.end())}, input);
    }
}

} // namespace scenesound::core
