#include "renderer/dsp/kernels.h"

#include <algorithm>
#include <cmath>

namespace scenesound::reference {

void resample(std::span<const float> input, const ResamplingFilter& filter, const ReadPath& path,
              std::span<float> output) noexcept
{
    const std::size_t taps = filter.taps();
    const double lastPosition = static_cast<double>(input.size() - taps) + 0.999999;

    for (std::size_t frame = 0; frame < output.size(); ++frame) {
        const double position = std::clamp(path.at(static_cast<double>(frame)), 0.0, lastPosition);
        const double phase =
            (position - std::floor(position)) * static_cast<double>(filter.phases());
        const double blend = phase - std::floor(phase);

        const float* samples = &input[static_cast<std::size_t>(position)];
        const float* row = filter.coefficients() + static_cast<std::size_t>(phase) * taps;

        double sum = 0;
        for (std::size_t tap = 0; tap < taps; ++tap) {
            sum += samples[tap] * (row[tap] + blend * (row[tap + taps] - row[tap]));
        }
        output[frame] = static_cast<float>(sum);
    }
}

void mixGroup(std::span<const float> voices, const GroupGains& gains,
              std::span<float> output) noexcept
{
    for (std::size_t voice = 0; voice < mixGroupSize; ++voice) {
        for (std::size_t frame = 0; frame < output.size(); ++frame) {
            const float gain = gains.start[voice] + static_cast<float>(frame) * gains.step[voice];
            output[frame] += gain * voices[voice * output.size() + frame];
        }
    }
}

} // namespace scenesound::reference
