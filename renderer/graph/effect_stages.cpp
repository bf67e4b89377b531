#include "renderer/graph/effect_stages.h"

namespace scenesound::core {

namespace {

Eigen::ArrayXXf responsesOf(const Convolving& convolving, double rate)
{
    const auto channels = static_cast<Eigen::Index>(convolving.channels);
    Eigen::ArrayXXf responses = Eigen::ArrayXXf::Map(
        convolving.response->data(), std::ssize(*convolving.response) / channels, channels);

    // Web Audio's calibration, for a reverberation about as loud as its source.
    if (convolving.normalizes && responses.size() > 0) {
        const double rms = std::sqrt(responses.cast<double>().square().mean());
        const double scale = 0.00125 * (44100 / rate) / std::max(rms, 0.000125);
        responses *= static_cast<float>(channels == 4 ? scale / 2 : scale);
    }
    return responses;
}

/// Four responses lead from the left to the left and the right, and then from the right to both.
std::vector<PartitionedConvolver::Path> convolutionPaths(std::size_t responses,
                                                         std::size_t channels)
{
    if (responses == 4) {
        return {{0, 0, 0}, {0, 1, 1}, {1, 0, 2}, {1, 1, 3}};
    }
    std::vector<PartitionedConvolver::Path> paths;
    for (std::size_t channel = 0; channel < channels; ++channel) {
        paths.push_back({channel, channel, channel % responses});
    }
    return paths;
}

} // namespace

DelayStage::DelayStage(const StageFormat& format, const Delaying& delaying)
    : GraphStage(format),
      memory_(std::llround(delaying.longestTime * format.rate) + std::int64_t{quantumFrames}),
      lines_(format.outputs, DelayLine(delaying.longestTime * format.rate))
{
    retune(delaying, std::nullopt);
}

void DelayStage::process(const Quantum& quantum, const Bus& input, Bus& output) noexcept
{
    const Sweep delay = frames_.advance(quantum.first);
    output.add(input);
    for (std::size_t channel = 0; channel < output.width(); ++channel) {
        lines_[channel].process(output.open(channel), delay);
    }
}

void DelayStage::retune(const Operation& operation, Deadline deadline) noexcept
{
    const double frames = std::get_if<Delaying>(&operation)->time * format().rate;
    frames_.aim(format().closesLoop ? std::max(frames - quantumFrames, 0.0) : frames, deadline);
}

std::int64_t DelayStage::tail() const
{
    return std::llround(std::max(frames_.value(), frames_.target())) + std::int64_t{quantumFrames};
}

ConvolverStage::ConvolverStage(const StageFormat& format, const Convolving& convolving)
    : GraphStage(format),
      length_(static_cast<std::int64_t>(convolving.response->size() / convolving.channels)),
      convolver_(responsesOf(convolving, format.rate),
                 convolutionPaths(convolving.channels, format.outputs), format.outputs)
{
}

void ConvolverStage::process(const Quantum& /*quantum*/, const Bus& input, Bus& output) noexcept
{
    convolver_.process(input, output);
}

std::int64_t ConvolverStage::memory() const
{
    return 2 * length_;
}

CompressorStage::CompressorStage(const StageFormat& format, const Compressing& compressing)
    : GraphStage(format), compressor_(format.rate, format.outputs)
{
    retune(compressing, std::nullopt);
}

void CompressorStage::process(const Quantum& quantum, const Bus& input, Bus& output) noexcept
{
    output.add(input);
    compressor_.process(output,
                        {threshold_.advance(quantum.first).to, knee_.advance(quantum.first).to,
                         ratio_.advance(quantum.first).to},
                        speeds_);
    reduction_ = compressor_.reduction();
}

void CompressorStage::retune(const Operation& operation, Deadline deadline) noexcept
{
    const Compressing& wanted = *std::get_if<Compressing>(&operation);
    threshold_.aim(wanted.threshold, deadline);
    knee_.aim(wanted.knee, deadline);
    ratio_.aim(wanted.ratio, deadline);
    speeds_ = {wanted.attack, wanted.release};
}

std::int64_t CompressorStage::tail() const
{
    return static_cast<std::int64_t>(compressor_.latency());
}

ShaperStage::ShaperStage(const StageFormat& format, const Shaping& shaping)
    : GraphStage(format), curve_(shaping.curve),
      shapers_(format.outputs, CurveShaper(*curve_, shaping.oversampling))
{
}

void ShaperStage::process(const Quantum& /*quantum*/, const Bus& input, Bus& output) noexcept
{
    // One quantum empties the filters, and the next fades.
    quantaToRing_ = input.isSounding() ? 3 : std::max(quantaToRing_ - 1, 0);
    if (quantaToRing_ == 0) {
        return;
    }

    output.add(input);
    for (std::size_t channel = 0; channel < output.width(); ++channel) {
        const std::span<float> samples = output.open(channel);
        shapers_[channel].process(samples);
        for (std::size_t frame = 0; quantaToRing_ == 1 && frame < quantumFrames; ++frame) {
            samples[frame] *= 1 - static_cast<float>(frame) / quantumFrames;
        }
    }
}

} // namespace scenesound::core
