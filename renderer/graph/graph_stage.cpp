#include "renderer/graph/graph_stage.h"

#include <Eigen/Core>

namespace scenesound::core {

namespace {

/// An RMS of -120 dB. Below it a signal has ended.
constexpr double graphSilence = 1e-6;

/// The RMS of the loudest channel. It is infinite if any sample is no number.
double levelOf(const Bus& bus) noexcept
{
    float energy = 0;
    for (std::size_t channel = 0; channel < bus.width(); ++channel) {
        if (bus.isSounding(channel)) {
            const float own =
                Eigen::Vector<float, quantumFrames>::Map(bus.samples(channel).data()).squaredNorm();
            energy =
                std::isnan(own) ? std::numeric_limits<float>::infinity() : std::max(energy, own);
        }
    }
    return std::sqrt(energy / quantumFrames);
}

} // namespace

GraphStage::GraphStage(const StageFormat& format)
    : format_(format), input_(format.inputs, quantumFrames), output_(format.outputs, quantumFrames),
      gain_(format.gain)
{
}

void GraphStage::play(const Quantum& quantum) noexcept
{
    output_.silence();
    if (input_.isSounding()) {
        inputEnd_ = quantum.end();
    }
    if (hasBlown_ || !(isSounding_ || quantum.first < inputEnd_ + memory() || isRestless())) {
        isBusy_ = false;
        return;
    }

    process(quantum, input_, output_);

    const double level = levelOf(output_);
    isSounding_ = level > graphSilence;
    isBusy_ = isSounding_ || quantum.first < inputEnd_ + tail();
    if (isBusy_) {
        busyUntil_ = quantum.end();
    }

    Sweep gain = gain_.advance(quantum.first);
    const double peakLevel = level * std::max(std::abs(gain.from), std::abs(gain.to));
    if (!(peakLevel <= fuseLevel())) {
        hasBlown_ = true;
        gain.to = 0;
    }

    // A fuse fades out what has grown, and cuts what has burst.
    if (peakLevel > graphSilence && peakLevel <= 2 * fuseLevel()) {
        applyGain(gain);
    } else {
        output_.silence();
    }
}

void GraphStage::adjust(const Operation& operation, double gain, std::int64_t deadline) noexcept
{
    const Deadline wanted = isBusy_ ? Deadline(deadline) : std::nullopt;
    gain_.aim(gain, wanted);
    retune(operation, wanted);
}

double GraphStage::fuseLevel() const
{
    constexpr double sixtyDecibels = 1000;
    return format_.closesLoop ? loopFuseLevel : sixtyDecibels;
}

void GraphStage::applyGain(Sweep gain) noexcept
{
    if (gain.isSteady() && gain.to == 1) {
        return;
    }
    const auto first = static_cast<float>(gain.from);
    const auto step = static_cast<float>(gain.step());
    for (std::size_t channel = 0; channel < output_.width(); ++channel) {
        if (output_.isSounding(channel)) {
            float* samples = output_.open(channel).data();
            for (int frame = 0; frame < static_cast<int>(quantumFrames); ++frame) {
                samples[frame] *= first + static_cast<float>(frame) * step;
            }
        }
    }
}

} // namespace scenesound::core
