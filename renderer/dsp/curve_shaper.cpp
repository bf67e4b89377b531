#include "renderer/dsp/curve_shaper.h"

#include "renderer/dsp/kernels.h"
#include "renderer/dsp/quantum.h"

#include <algorithm>
#include <numeric>

namespace scenesound::core {

namespace {

constexpr std::size_t shaperPast = CurveShaper::filterLatency;
static_assert(shaperPast % kernelWidth == 0 && shaperPast <= quantumFrames);

/// Moves the end of the last quantum into the past, and returns the place of the next.
std::span<float> nextQuantumIn(AlignedBuffer& buffer) noexcept
{
    std::copy_n(&buffer[quantumFrames], shaperPast, buffer.begin());
    return std::span(buffer).subspan(shaperPast);
}

/// One phase of a low-pass filter whose stop band begins at half the plain rate. Its taps lie
/// `offset` frames beside the whole ones, and add up to `sum`.
std::vector<float> tapsOfPhase(double offset, double sum)
{
    constexpr double halfWidth = shaperPast / 2.0;
    constexpr double cutoff = 0.5 - transitionTimesTaps / shaperPast / 2;

    std::vector<double> taps;
    for (std::size_t tap = 0; tap <= shaperPast; ++tap) {
        taps.push_back(
            windowedSinc(static_cast<double>(tap) + offset - halfWidth, cutoff, halfWidth));
    }
    const double scale = sum / std::reduce(taps.begin(), taps.end());

    std::vector<float> scaled(taps.size());
    std::ranges::transform(taps, scaled.begin(),
                           [scale](double tap) { return static_cast<float>(scale * tap); });
    return scaled;
}

} // namespace

CurveShaper::CurveShaper(std::span<const float> curve, std::size_t oversampling)
    : curve_(curve), input_(shaperPast + quantumFrames)
{
    const double share = 1 / static_cast<double>(oversampling);
    while (oversampling > 1 && phases_.size() < oversampling) {
        const double offset = static_cast<double>(phases_.size()) * share;
        phases_.push_back({tapsOfPhase(offset, 1), tapsOfPhase(-offset, share), input_});
    }
}

void CurveShaper::process(std::span<float> samples) noexcept
{
    if (phases_.empty()) {
        shape(samples);
        return;
    }

    const std::span<float> input = nextQuantumIn(input_);
    std::ranges::copy(samples, input.begin());
    std::ranges::fill(samples, 0.0F);

    for (Phase& phase : phases_) {
        const std::span<float> shaped = nextQuantumIn(phase.shaped);
        std::ranges::fill(shaped, 0.0F);
        kernels().filter(input.data(), phase.upTaps, shaped);
        shape(shaped);
        kernels().filter(shaped.data(), phase.downTaps, samples);
    }
}

void CurveShaper::shape(std::span<float> samples) const noexcept
{
    const auto last = static_cast<double>(curve_.size() - 1);
    for (float& sample : samples) {
        const double place = sample > -1 ? last * std::min((sample + 1.0) / 2, 1.0) : 0;
        const std::size_t index = std::min(static_cast<std::size_t>(place), curve_.size() - 2);
        const double share = place - static_cast<double>(index);
        sample = static_cast<float>((1 - share) * curve_[index] + share * curve_[index + 1]);
    }
}

} // namespace scenesound::core
