#pragma once

#include <functional>
#include <vector>

namespace scenesound::core::test {

/// One channel of sound, and ways to measure it. Times are in seconds.
struct Signal {
    std::vector<float> samples;
    double rate = 48000;

    [[nodiscard]] double duration() const { return static_cast<double>(samples.size()) / rate; }
    [[nodiscard]] float at(double time) const;
    [[nodiscard]] Signal between(double start, double end) const;

    [[nodiscard]] double peak() const;
    [[nodiscard]] double timeOfPeak() const;
    [[nodiscard]] double rms() const;

    /// When a sample first and last passes the threshold. NaN if none does.
    [[nodiscard]] double onset(double threshold) const;
    [[nodiscard]] double offset(double threshold) const;

    /// Of the component at this frequency, through a window whose side lobes are under -92 dB.
    [[nodiscard]] double amplitudeAt(double frequency) const;

    /// Of the strongest component within `tolerance` of `nearby`.
    [[nodiscard]] double frequencyNear(double nearby, double tolerance) const;

    /// The RMS of all else, once the best-fitting sine of this frequency is taken out.
    [[nodiscard]] double residualBeside(double frequency) const;

    /// The peak of what lies above 5 kHz. A low tone that is cut off gives about half its height.
    [[nodiscard]] double clickLevel() const;

    /// Taken as an impulse response: its RMS gain over the third of an octave round `centre`.
    [[nodiscard]] double bandGain(double centre) const;

    /// By how many seconds it follows the other below 1.5 kHz, where the ears compare times. The
    /// peak of their cross-correlation, within a millisecond.
    [[nodiscard]] double lagBehind(const Signal& other) const;

    /// The peak of the difference, over the length that both have.
    [[nodiscard]] double largestDifference(const Signal& other) const;
};

Signal sampled(const std::function<double(double time)>& wave, double duration,
               double rate = 48000);
Signal sine(double frequency, double duration, double rate = 48000, double amplitude = 0.5);
Signal constant(double value, double duration, double rate = 48000);

/// A first sample of 0.5, and then silence.
Signal click(double duration, double rate = 48000);

/// Even between -0.5 and 0.5.
Signal noise(double duration, double rate, unsigned seed);

double decibels(double ratio);

/// NaN if there are none.
double medianOf(std::vector<double> values);

} // namespace scenesound::core::test
