#include "renderer/dsp/wave_table.h"

#include "renderer/dsp/resampler.h"

#include <algorithm>
#include <bit>
#include <map>

namespace scenesound::core {

namespace {

/// A period has so many times the harmonics of the one before. It fades in as they come from half
/// the rate to this much below it.
constexpr double harmonicGrowth = 1.08;

std::size_t pointsFor(Eigen::Index harmonics)
{
    return std::max<std::size_t>(16 * std::bit_ceil(static_cast<std::size_t>(harmonics)), 256);
}

/// `droops` is how often the points will be smoothed over their own width.
Eigen::ArrayXf synthesize(Fft& fft, const Spectrum& harmonics, Eigen::Index count, int droops)
{
    const auto length = static_cast<double>(fft.length());
    Spectrum spectrum = Spectrum::Zero(fft.bins());
    for (Eigen::Index index = 1; index <= count; ++index) {
        const double droop = std::pow(sinc(static_cast<double>(index) / length, 0.5), droops);
        spectrum[index] = harmonics[index] * static_cast<float>(length / 2 / droop);
    }
    return fft.inverse(spectrum);
}

} // namespace

WaveTable::WaveTable(const Spectrum& harmonics)
{
    Eigen::Index highest = std::clamp<Eigen::Index>(harmonics.size() - 1, 0, mostHarmonics);
    while (highest > 0 && harmonics[highest] == 0.0F) {
        --highest;
    }

    Fft fine(4 * pointsFor(highest));
    const float peak = synthesize(fine, harmonics, highest, 0).abs().maxCoeff();
    const float scale = std::isnormal(peak) ? 1 / peak : 0;

    periods_.push_back({0, std::vector<float>(4)});
    std::map<std::size_t, Fft> transforms;
    for (Eigen::Index count = 0; count < highest && scale > 0;) {
        const double grown = std::ceil(harmonicGrowth * static_cast<double>(count));
        count = std::clamp<Eigen::Index>(std::llround(grown), 1, highest);

        Fft& fft = transforms.try_emplace(pointsFor(count), pointsFor(count)).first->second;
        const Eigen::ArrayXf period = scale * synthesize(fft, harmonics, count, 4);
        std::vector<float> points{period[period.size() - 1]};
        points.insert(points.end(), period.begin(), period.end());
        points.insert(points.end(), {period[0], period[1]});
        periods_.push_back({static_cast<double>(count), std::move(points)});
    }
}

void WaveTable::read(double phase, Sweep frequency, std::span<float> output) const noexcept
{
    const auto roomAt = [](double pace) { return 0.5 / std::max(std::abs(pace), 1e-12); };
    const double leastRoom = std::min(roomAt(frequency.from), roomAt(frequency.to));
    const auto richer = std::ranges::upper_bound(periods_, leastRoom, {}, &Period::harmonics) - 1;
    if (richer == periods_.begin()) {
        std::ranges::fill(output, 0.0F);
        return;
    }

    const auto shareAt = [&](double pace) {
        return std::min((roomAt(pace) / richer->harmonics - 1) / (harmonicGrowth - 1), 1.0);
    };
    const Sweep share{shareAt(frequency.from), shareAt(frequency.to)};
    const bool isBlended = share.from < 1 || share.to < 1;

    for (std::size_t frame = 0; frame < quantumFrames; ++frame) {
        const auto passed = static_cast<double>(frame);
        const double cycles = phase + passed * (frequency.from + passed * frequency.step() / 2);
        output[frame] = richer->at(cycles);
        if (isBlended) {
            const auto lacking = static_cast<float>(1 - share.from - passed * share.step());
            output[frame] += lacking * ((richer - 1)->at(cycles) - output[frame]);
        }
    }
}

float WaveTable::Period::at(double phase) const noexcept
{
    // In a quantum the phase goes back by less than this, and a cast rounds towards 0.
    constexpr double wholeCycles = quantumFrames;
    const auto length = static_cast<std::int64_t>(points.size() - 3);
    const double place = (phase + wholeCycles) * static_cast<double>(length);
    const auto whole = static_cast<std::int64_t>(place);
    const float* near = points.data() + (whole & (length - 1));

    const auto x = static_cast<float>(place - static_cast<double>(whole));
    const float y = 1 - x;
    return (near[0] * y * y * y + near[1] * (4 + x * x * (3 * x - 6)) +
            near[2] * (4 + y * y * (3 * y - 6)) + near[3] * x * x * x) *
           (1.0F / 6);
}

} // namespace scenesound::core
