#include "tests/support/signal.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>
#include <random>
#include <stdexcept>

namespace scenesound::core::test {
namespace {

constexpr double turn = 2 * std::numbers::pi;

/// Blackman and Harris's four-term window, for `share` from 0 to 1. Its mean is 0.35875.
double window(double share)
{
    return 0.35875 - 0.48829 * std::cos(turn * share) + 0.14128 * std::cos(2 * turn * share) -
           0.01168 * std::cos(3 * turn * share);
}

std::vector<double> windowed(const std::vector<float>& samples)
{
    const auto count = static_cast<double>(samples.size());
    std::vector<double> result;
    result.reserve(samples.size());
    for (const float sample : samples) {
        result.push_back(sample * window(static_cast<double>(result.size()) / count) / 0.35875);
    }
    return result;
}

/// The amplitude and phase of a cosine, at `frequency` cycles a sample.
std::complex<double> component(const std::vector<double>& samples, double frequency)
{
    const std::complex<double> step = std::polar(1.0, -turn * frequency);
    std::complex<double> phasor = 1;
    std::complex<double> sum = 0;
    for (const double sample : samples) {
        sum += sample * phasor;
        phasor *= step;
    }
    return 2.0 * sum / static_cast<double>(samples.size());
}

float magnitude(float sample)
{
    return std::abs(sample);
}

} // namespace

float Signal::at(double time) const
{
    return samples.at(static_cast<std::size_t>(std::llround(time * rate)));
}

Signal Signal::between(double start, double end) const
{
    const std::ptrdiff_t last = std::llround(end * rate);
    if (last > std::ssize(samples)) {
        throw std::out_of_range("the signal is shorter than that");
    }
    return {{samples.begin() + std::llround(start * rate), samples.begin() + last}, rate};
}

double Signal::peak() const
{
    const bool isFinite =
        std::ranges::all_of(samples, [](float sample) { return std::isfinite(sample); });
    return isFinite ? std::abs(at(timeOfPeak())) : std::nan("");
}

double Signal::timeOfPeak() const
{
    return static_cast<double>(std::ranges::max_element(samples, {}, magnitude) - samples.begin()) /
           rate;
}

double Signal::rms() const
{
    double sum = 0;
    for (const double sample : samples) {
        sum += sample * sample;
    }
    return std::sqrt(sum / static_cast<double>(samples.size()));
}

double Signal::onset(double threshold) const
{
    const auto first =
        std::ranges::find_if(samples, [=](float sample) { return std::abs(sample) > threshold; });
    return first == samples.end() ? std::nan("")
                                  : static_cast<double>(first - samples.begin()) / rate;
}

double Signal::offset(double threshold) const
{
    const Signal reversed{{samples.rbegin(), samples.rend()}, rate};
    return duration() - 1 / rate - reversed.onset(threshold);
}

double Signal::amplitudeAt(double frequency) const
{
    return std::abs(component(windowed(samples), frequency / rate));
}

double Signal::frequencyNear(double nearby, double tolerance) const
{
    const std::vector<double> shaped = windowed(samples);
    const auto strength = [&](double frequency) {
        return std::abs(component(shaped, frequency / rate));
    };

    // The window's main lobe is eight bins wide, so steps of two cannot miss it.
    double step = 2 / duration();
    double best = nearby;
    double bestStrength = 0;
    const auto consider = [&](double frequency) {
        if (const double found = strength(frequency); found > bestStrength) {
            best = frequency;
            bestStrength = found;
        }
    };
    for (int index = 0; index * step <= 2 * tolerance; ++index) {
        consider(nearby - tolerance + index * step);
    }
    while (step > 1e-3) {
        step /= 2;
        const double centre = best;
        consider(centre - step);
        consider(centre + step);
    }
    return best;
}

double Signal::residualBeside(double frequency) const
{
    // Least squares, for a cos + b sin.
    double cosCos = 0;
    double cosSin = 0;
    double withCos = 0;
    double withSin = 0;
    const auto phase = [&](std::size_t index) {
        return turn * frequency * static_cast<double>(index) / rate;
    };
    for (std::size_t index = 0; index < samples.size(); ++index) {
        const double cosine = std::cos(phase(index));
        const double sinus = std::sin(phase(index));
        cosCos += cosine * cosine;
        cosSin += cosine * sinus;
        withCos += samples[index] * cosine;
        withSin += samples[index] * sinus;
    }
    const double sinSin = static_cast<double>(samples.size()) - cosCos;
    const double determinant = cosCos * sinSin - cosSin * cosSin;
    const double cosShare = (withCos * sinSin - withSin * cosSin) / determinant;
    const double sinShare = (withSin * cosCos - withCos * cosSin) / determinant;

    Signal rest = *this;
    for (std::size_t index = 0; index < samples.size(); ++index) {
        rest.samples[index] = static_cast<float>(
            samples[index] - cosShare * std::cos(phase(index)) - sinShare * std::sin(phase(index)));
    }
    return rest.rms();
}

double Signal::clickLevel() const
{
    constexpr std::size_t taps = 129;
    constexpr double middle = 64;
    const double cutoff = 5000 / rate;

    std::vector<double> highPass;
    for (std::size_t tap = 0; tap < taps; ++tap) {
        const double lag = static_cast<double>(tap) - middle;
        const double ideal =
            lag == 0 ? 1 - 2 * cutoff : -std::sin(turn * cutoff * lag) / (turn / 2 * lag);
        highPass.push_back(ideal * window(static_cast<double>(tap) / (2 * middle)));
    }

    double highest = 0;
    for (std::size_t first = 0; first + taps <= samples.size(); ++first) {
        highest = std::max(highest, std::abs(std::inner_product(highPass.begin(), highPass.end(),
                                                                &samples[first], 0.0)));
    }
    return highest;
}

double Signal::bandGain(double centre) const
{
    const double lowest = centre * std::pow(2, -1.0 / 6);
    const double width = centre * std::pow(2, 1.0 / 6) - lowest;
    const int points = 8 + static_cast<int>(width / 40);
    const std::vector<double> response(samples.begin(), samples.end());

    double power = 0;
    for (int point = 0; point < points; ++point) {
        power += std::norm(component(response, (lowest + width * (point + 0.5) / points) / rate));
    }
    return std::sqrt(power / points) * static_cast<double>(samples.size()) / 2;
}

double Signal::lagBehind(const Signal& other) const
{
    const std::vector<double> own(samples.begin(), samples.end());
    const std::vector<double> others(other.samples.begin(), other.samples.end());
    std::vector<std::pair<double, std::complex<double>>> crossSpectrum;
    for (int frequency = 100; frequency <= 1500; frequency += 50) {
        crossSpectrum.emplace_back(frequency, component(own, frequency / rate) *
                                                  std::conj(component(others, frequency / rate)));
    }

    std::pair<double, double> best{0, 0}; // The correlation, and its lag.
    for (int microseconds = -1000; microseconds <= 1000; ++microseconds) {
        const double lag = 1e-6 * microseconds;
        double correlation = 0;
        for (const auto& [frequency, product] : crossSpectrum) {
            correlation += (product * std::polar(1.0, turn * frequency * lag)).real();
        }
        best = std::max(best, {correlation, lag});
    }
    return best.second;
}

double Signal::largestDifference(const Signal& other) const
{
    Signal difference{std::vector<float>(std::min(samples.size(), other.samples.size())), rate};
    for (std::size_t index = 0; index < difference.samples.size(); ++index) {
        difference.samples[index] = samples[index] - other.samples[index];
    }
    return difference.peak();
}

Signal sampled(const std::function<double(double)>& wave, double duration, double rate)
{
    Signal signal{std::vector<float>(static_cast<std::size_t>(std::llround(duration * rate))),
                  rate};
    for (std::size_t index = 0; index < signal.samples.size(); ++index) {
        signal.samples[index] = static_cast<float>(wave(static_cast<double>(index) / rate));
    }
    return signal;
}

Signal sine(double frequency, double duration, double rate, double amplitude)
{
    return sampled([=](double time) { return amplitude * std::sin(turn * frequency * time); },
                   duration, rate);
}

Signal constant(double value, double duration, double rate)
{
    return sampled([=](double) { return value; }, duration, rate);
}

Signal click(double duration, double rate)
{
    return sampled([](double time) { return time == 0 ? 0.5 : 0; }, duration, rate);
}

Signal noise(double duration, double rate, unsigned seed)
{
    std::mt19937 generator(seed);
    return sampled(
        [&](double) { return static_cast<double>(generator()) / std::mt19937::max() - 0.5; },
        duration, rate);
}

double decibels(double ratio)
{
    return 20 * std::log10(ratio);
}

double medianOf(std::vector<double> values)
{
    std::ranges::sort(values);
    return values.empty() ? std::nan("") : values[values.size() / 2];
}

} // namespace scenesound::core::test
