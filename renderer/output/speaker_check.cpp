#include "renderer/output/speaker_check.h"

#include "renderer/dsp/fft.h"
#include "renderer/layout/alignment.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>
#include <random>

namespace scenesound::core {
namespace {

// In seconds.
constexpr double burstDuration = 0.75;
constexpr double burstFade = 0.02;

/// Of RMS 1, between two frequencies in hertz.
Eigen::ArrayXf pinkNoise(Eigen::Index frames, double rate, double lowest, double highest)
{
    Fft fft(std::bit_ceil(static_cast<std::size_t>(frames)));
    std::minstd_rand chance;
    std::uniform_real_distribution<float> phases(0, 2 * std::numbers::pi_v<float>);

    Spectrum spectrum = Spectrum::Zero(fft.bins());
    for (Eigen::Index bin = 1; bin + 1 < fft.bins(); ++bin) {
        const double frequency =
            static_cast<double>(bin) * rate / static_cast<double>(fft.length());
        if (frequency >= lowest && frequency <= highest) {
            spectrum[bin] =
                std::polar(static_cast<float>(1 / std::sqrt(frequency)), phases(chance));
        }
    }

    const Eigen::ArrayXf noise = fft.inverse(spectrum).head(frames);
    return noise / std::sqrt(noise.square().mean());
}

} // namespace

SpeakerCheck::SpeakerCheck(const OutputLayout& layout, double rate) : rate_(rate)
{
    const OutputChannels output = channelsOf(layout);
    purposes_ = output.purposes;
    for (std::size_t channel = 0; channel < output.size(); ++channel) {
        if (!output.names[channel].empty()) {
            channels_.push_back(channel);
        }
    }

    gains_.assign(output.size(), 1);
    if (const auto* array = std::get_if<SpeakerOutput>(&layout)) {
        for (const Loudspeaker& speaker : array->speakers) {
            gains_[speaker.channel] = alignedOutlet(speaker, array->speakers, rate).gain;
        }
    }
}

std::vector<float> SpeakerCheck::turnOf(std::size_t channel) const
{
    const Eigen::Index frames = std::lround(burstDuration * rate_);
    const Eigen::ArrayXf noise = purposes_.at(channel) == Speaker::LowFrequency
                                     ? pinkNoise(frames, rate_, 30, 100)
                                     : pinkNoise(frames, rate_, 100, 16000);

    const std::size_t width = purposes_.size();
    std::vector<float> samples(width * static_cast<std::size_t>(std::lround(turnDuration * rate_)));
    for (Eigen::Index frame = 0; frame < frames; ++frame) {
        const double fromEdge = static_cast<double>(std::min(frame, frames - frame)) / rate_;
        const double gain = 0.1 * gains_[channel] * std::min(fromEdge / burstFade, 1.0);
        samples[static_cast<std::size_t>(frame) * width + channel] =
            static_cast<float>(std::clamp(gain * noise[frame], -1.0, 1.0));
    }
    return samples;
}

} // namespace scenesound::core
