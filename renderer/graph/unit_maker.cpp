#include "renderer/graph/unit_maker.h"

#include "renderer/graph/effect_stages.h"
#include "renderer/graph/filter_stage.h"
#include "renderer/graph/oscillator_stage.h"
#include "renderer/graph/pickup_stage.h"
#include "renderer/graph/plain_stages.h"
#include "renderer/media/generated_clips.h"

namespace scenesound::core {

namespace {

/// For the kinds of node that take an input and need nothing but their operation.
struct ProcessorMaker {
    using Result = std::shared_ptr<GraphStage>;

    Result operator()(const Delaying& wanted) const { return make<DelayStage>(wanted); }
    Result operator()(const Filtering& wanted) const { return make<FilterStage>(wanted); }
    Result operator()(const Convolving& wanted) const { return make<ConvolverStage>(wanted); }
    Result operator()(const Compressing& wanted) const { return make<CompressorStage>(wanted); }
    Result operator()(const Shaping& wanted) const { return make<ShaperStage>(wanted); }

    Result operator()(const Selecting& wanted) const
    {
        return make<MixingStage>(
            std::vector<Crossing>(wanted.channel < format.inputs ? 1 : 0, {wanted.channel, 0}));
    }

    template <typename Kind>
    Result operator()(const Kind& /*wanted*/) const
    {
        return make<MixingStage>(mixingRule(format.inputs, format.outputs));
    }

    template <typename Class, typename Setup>
    [[nodiscard]] Result make(const Setup& setup) const
    {
        return std::make_shared<Class>(format, setup);
    }

    const StageFormat& format;
};

} // namespace

std::size_t UnitMaker::bytesFor(const GraphNode& node) const
{
    constexpr std::size_t anyStage = 4 * quantumFrames;
    constexpr std::size_t anyMixer = 100'000;
    std::size_t floatsAChannel = anyStage;
    std::size_t furtherFloats = 0;

    if (const auto* delaying = std::get_if<Delaying>(&node.operation)) {
        floatsAChannel += DelayLine::lengthFor(delaying->longestTime * settings_.format.rate);
    } else if (const auto* convolving = std::get_if<Convolving>(&node.operation)) {
        floatsAChannel += 4 * convolving->response->size() / convolving->channels;
        furtherFloats = 4 * convolving->response->size();
    } else if (const auto* oscillating = std::get_if<Oscillating>(&node.operation);
               oscillating != nullptr && oscillating->waveform.shape == Waveform::Shape::Custom) {
        const std::size_t harmonics =
            std::max(oscillating->waveform.cosines->size(), oscillating->waveform.sines->size());
        furtherFloats = 400 * std::min(harmonics, WaveTable::mostHarmonics);
    } else if (node.isPickup()) {
        constexpr std::size_t anyEmitter = 1000;
        furtherFloats = anyMixer + anyEmitter * node.heard.size();
    }
    return sizeof(float) * (floatsAChannel * node.workingChannels + furtherFloats);
}

Unit UnitMaker::make(const GraphNode& node)
{
    Unit unit;
    unit.node = &node;
    unit.operation = node.operation;
    unit.gain = node.gain;
    unit.isDiscrete = node.rule.isDiscrete;
    unit.ownBytes = bytesFor(node);
    addStage(unit, {settings_.format.rate, node.workingChannels, node.width(), node.gain,
                    node.closesLoop});

    if (node.playback != nullptr) {
        unit.cues.emplace(std::static_pointer_cast<SourceStage>(unit.stage));
    }
    return unit;
}

Unit UnitMaker::makeStreamSum(std::size_t channels) const
{
    Unit unit;
    addTap(unit, {settings_.format.rate, channels, channels}, generatedChannels(channels));
    return unit;
}

void UnitMaker::addStage(Unit& unit, const StageFormat& format)
{
    const GraphNode& node = *unit.node;
    if (node.isOutlet || node.does<Analysing>()) {
        addTap(unit, format, node.channels);
    } else if (node.isPickup()) {
        addPickup(unit, format);
    } else if (node.does<Playing>()) {
        unit.stage = std::make_shared<ClipStage>(format);
    } else if (const auto* oscillating = std::get_if<Oscillating>(&node.operation)) {
        unit.stage = std::make_shared<OscillatorStage>(format, *oscillating);
    } else {
        unit.stage = std::visit(ProcessorMaker{format}, node.operation);
    }
}

void UnitMaker::addPickup(Unit& unit, const StageFormat& format)
{
    const bool isMicrophone = unit.node->does<Listening>();
    MixSettings settings = settings_;
    if (isMicrophone) {
        settings.layout = format.outputs == 1 ? OutputLayout(MonoOutput()) : StereoOutput();
    }

    std::shared_ptr<const Spatializer>& spatializer = isMicrophone ? forMicrophones_ : forSubmixes_;
    if (!spatializer) {
        spatializer =
            std::make_shared<Spatializer>(Spatializer::create(settings.layout, format.rate));
    }

    auto stage =
        std::make_shared<PickupStage>(format, *unit.node, std::move(settings), spatializer);
    unit.pickup = stage.get();
    unit.ears = unit.node->ears.size();
    unit.stage = std::move(stage);
}

void UnitMaker::addTap(Unit& unit, const StageFormat& format, const ChannelLayout& channels) const
{
    // In seconds. An outlet's grows with its distance; the others wait for the scene thread.
    const bool isOutlet = unit.node != nullptr && unit.node->isOutlet;
    const auto frames = static_cast<std::size_t>((isOutlet ? 1 : 4) * format.rate);
    const std::size_t least =
        2 * settings_.format.frames + (isOutlet ? 0 : Analysing::longestWindow);

    unit.clip = std::make_shared<ComputedClip>(format.rate, channels, std::max(frames, least));
    unit.stage = std::make_shared<TapStage>(format, unit.isDiscrete, unit.clip);
}

} // namespace scenesound::core
