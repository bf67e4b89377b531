#include "renderer/dsp/kernels.h"

#include <cmath>

namespace scenesound {
namespace {

/// The signal at half of `doubled`: a sample if that is even, and otherwise a midpoint.
double pointAt(std::span<const float> input, const FarrowTable& table, std::size_t doubled)
{
    const std::size_t before = doubled / 2;
    if (doubled % 2 == 0) {
        return input[before];
    }
    double sum = 0;
    for (std::size_t pair = 0; pair < FarrowTable::midpointPairs; ++pair) {
        sum +=
            table.midpointWeights[pair] * (double{input[before - pair]} + input[before + 1 + pair]);
    }
    return sum;
}

void readFarrowPlainly(std::span<const float> input, const FarrowTable& table, const ReadPath& path,
                       std::span<float> output)
{
    for (std::size_t frame = 0; frame < output.size(); ++frame) {
        const double position = path.at(static_cast<double>(frame));
        const double fromMiddle = position - std::floor(position) - 0.5;
        const std::size_t middle =
            2 * (static_cast<std::size_t>(position) + FarrowTable::lookBack) + 1;

        double sum = 0;
        for (std::size_t pair = 0; pair <= FarrowTable::pointPairs; ++pair) {
            const double later = pointAt(input, table, middle + pair);
            const double earlier = pair > 0 ? pointAt(input, table, middle - pair) : 0;

            double scale = 1;
            for (std::size_t power = 0; power <= FarrowTable::degree; ++power) {
                sum += scale * table.pointWeights[power][pair] *
                       (power % 2 == 0 ? later + earlier : later - earlier);
                scale *= fromMiddle;
            }
        }
        output[frame] = static_cast<float>(sum);
    }
}

void readPolyphasePlainly(std::span<const float> input, const PolyphaseTable& table,
                          const ReadPath& path, std::span<float> output)
{
    for (std::size_t frame = 0; frame < output.size(); ++frame) {
        const double position = path.at(static_cast<double>(frame));
        const double phase = (position - std::floor(position)) * static_cast<double>(table.phases);
        const double blend = phase - std::floor(phase);

        const float* samples = &input[static_cast<std::size_t>(position)];
        const float* row = &table.coefficients[static_cast<std::size_t>(phase) * table.taps];

        double sum = 0;
        for (std::size_t tap = 0; tap < table.taps; ++tap) {
            sum += samples[tap] * (row[tap] + blend * (row[tap + table.taps] - row[tap]));
        }
        output[frame] = static_cast<float>(sum);
    }
}

void mixGroupPlainly(std::span<const float> voices, const GroupGains& gains,
                     std::span<float> output)
{
    for (std::size_t voice = 0; voice < mixGroupSize; ++voice) {
        for (std::size_t frame = 0; frame < output.size(); ++frame) {
            const float gain = gains.start[voice] + static_cast<float>(frame) * gains.step[voice];
            output[frame] += gain * voices[voice * output.size() + frame];
        }
    }
}

} // namespace

const KernelSet& referenceKernels() noexcept
{
    static constexpr KernelSet set{"plain", readFarrowPlainly, readPolyphasePlainly,
                                   mixGroupPlainly};
    return set;
}

} // namespace scenesound
