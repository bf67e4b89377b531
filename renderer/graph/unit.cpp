#include "renderer/graph/unit.h"

#include "renderer/graph/oscillator_stage.h"

namespace scenesound::core {

namespace {

/// Whether a stage can be retuned from the one to the other.
struct CanRetune {
    template <typename Kind, typename Other>
    bool operator()(const Kind& /*from*/, const Other& /*to*/) const
    {
        return std::is_same_v<Kind, Other>;
    }

    bool operator()(const Delaying& from, const Delaying& to) const
    {
        return from.longestTime == to.longestTime;
    }

    bool operator()(const Listening& from, const Listening& to) const
    {
        return from.hasDoppler == to.hasDoppler;
    }

    bool operator()(const Filtering& from, const Filtering& to) const
    {
        return from.type == to.type;
    }
    bool operator()(const Convolving& from, const Convolving& to) const { return from == to; }
    bool operator()(const Shaping& from, const Shaping& to) const { return from == to; }
    bool operator()(const Selecting& from, const Selecting& to) const { return from == to; }
};

} // namespace

bool Unit::suits(const GraphNode& wanted) const
{
    const StageFormat& format = stage->format();
    const bool keepsClip = wanted.isOutlet || wanted.does<Analysing>();
    const bool clipSuits = keepsClip ? clip && clip->channels() == wanted.channels &&
                                           isDiscrete == wanted.rule.isDiscrete
                                     : !clip;
    return !needsReplacing && clipSuits && format.inputs == wanted.workingChannels &&
           format.outputs == wanted.width() && format.closesLoop == wanted.closesLoop &&
           ears == wanted.ears.size() && std::visit(CanRetune(), operation, wanted.operation);
}

double Unit::tailBeside(const GraphNode& successor) const
{
    if (const auto* delaying = std::get_if<Delaying>(&operation);
        delaying != nullptr && successor.does<Delaying>()) {
        return delaying->time;
    }
    if (const auto* convolving = std::get_if<Convolving>(&operation);
        convolving != nullptr && operation == successor.operation) {
        const std::size_t frames = convolving->response->size() / convolving->channels;
        return static_cast<double>(frames) / stage->format().rate;
    }
    return 0;
}

void Unit::follow(const Steps& steps, OrderBook& orders)
{
    const OrderBook::Frames& frames = orders.frames();
    if (const auto* oscillating = std::get_if<Oscillating>(&node->operation);
        oscillating != nullptr &&
        oscillating->waveform != std::get<Oscillating>(operation).waveform) {
        orders.add(frames.previous, [oscillator = std::static_pointer_cast<OscillatorStage>(stage),
                                     wave = waveTableOf(oscillating->waveform)]() mutable {
            oscillator->exchangeWave(wave);
        });
    }

    if (operation != node->operation || gain != node->gain) {
        operation = node->operation;
        gain = node->gain;
        lastChange = frames.now;
        orders.add(frames.previous, [adjusted = stage, wanted = operation, wantedGain = gain,
                                     deadline = std::max(frames.now, frames.start + frames.fade)] {
            adjusted->adjust(wanted, wantedGain, deadline);
        });
    }

    if (cues) {
        cues->follow(node->playback->runs(), steps, orders);
    }
}

} // namespace scenesound::core
