#include "renderer/dsp/kernels.h"

#include <cmath>
#include <complex>

namespace scenesound::core {
namespace {

/// Between `before[0]` and the next sample.
double midpointAfter(const float* before, const FarrowTable& table)
{
    double sum = 0;
    for (std::size_t pair = 0; pair < FarrowTable::midpointPairs; ++pair) {
        sum += table.midpointWeights[pair] * (double{*(before - pair)} + before[1 + pair]);
    }
    return sum;
}

void findMidpointsPlainly(const float* samples, const FarrowTable& table, std::size_t count,
                          float* midpoints)
{
    for (std::size_t index = 0; index < count; ++index) {
        midpoints[index] = static_cast<float>(midpointAfter(samples + index, table));
    }
}

/// The signal at half of `doubled`: a sample if that is even, and otherwise a midpoint.
double pointAt(const ReadInput& input, const FarrowTable& table, std::size_t doubled)
{
    const std::size_t before = doubled / 2;
    if (doubled % 2 == 0) {
        return input.samples[before];
    }
    return input.midpoints.empty() ? midpointAfter(&input.samples[before], table)
                                   : input.midpoints[before];
}

void readFarrowPlainly(const ReadInput& input, const FarrowTable& table, const ReadPath& path,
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

void mixPlainly(std::span<const Feed> feeds, std::span<float> output)
{
    for (const Feed& feed : feeds) {
        for (std::size_t frame = 0; frame < output.size(); ++frame) {
            const float gain = feed.start + static_cast<float>(frame) * feed.step;
            output[frame] += gain * feed.samples[frame];
        }
    }
}

void filterFadingPlainly(const float* input, std::span<const float> from, std::span<const float> to,
                         float step, std::span<float> output)
{
    for (std::size_t frame = 0; frame < output.size(); ++frame) {
        const float share = static_cast<float>(frame) * step;
        for (std::size_t tap = 0; tap < from.size(); ++tap) {
            output[frame] += (from[tap] + share * (to[tap] - from[tap])) * *(input + frame - tap);
        }
    }
}

void filterPlainly(const float* input, std::span<const float> taps, std::span<float> output)
{
    filterFadingPlainly(input, taps, taps, 0, output);
}

void addEarProductsPlainly(const EarProducts& products)
{
    const auto binAt = [](const float* real) { return std::complex(*real, real[kernelWidth]); };

    for (std::size_t bin = 0; bin < products.inputs.size() / products.count / 2; ++bin) {
        const std::size_t tile = bin / kernelWidth;
        for (std::size_t ear = 0; ear < 2; ++ear) {
            const std::size_t inPair = (2 * tile + ear) * tileSize + bin % kernelWidth;
            std::complex<float> filter;
            for (const WeightedPair& part : products.filters) {
                filter += part.weight * binAt(part.tiles + inPair);
            }
            filter *= std::polar(1.0F, static_cast<float>(bin) * products.turnsPerBin.at(ear));

            for (std::size_t index = 0; index < products.count; ++index) {
                const std::size_t input = (tile * products.count + index) * tileSize;
                const std::complex<float> product =
                    filter * binAt(&products.inputs[input + bin % kernelWidth]);
                float* sum = products.sums + index * products.sumStride + inPair;
                *sum += product.real();
                sum[kernelWidth] += product.imag();
            }
        }
    }
}

} // namespace

const KernelSet& referenceKernels() noexcept
{
    static constexpr KernelSet set{
        "plain",    readFarrowPlainly, readPolyphasePlainly, findMidpointsPlainly,
        mixPlainly, filterPlainly,     filterFadingPlainly,  addEarProductsPlainly};
    return set;
}

} // namespace scenesound::core
