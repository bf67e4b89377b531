#include "renderer/baking/head_spectra.h"

#include "renderer/dsp/kernels.h"
#include "renderer/dsp/minimum_phase_spectrum.h"
#include "renderer/flow/ears.h"

#include <bit>
#include <numbers>

namespace scenesound::core {

HeadSpectra::HeadSpectra(const Spatializer& spatializer)
    : spatializer_(spatializer), head_(dynamic_cast<const MeasuredHead&>(*spatializer.head)),
      reach_(Head::latency + head_.longestDelay() + head_.taps() + 2 * ringing),
      transformLength_(std::bit_ceil(2 * reach_)),
      responses_(offsetOf(static_cast<std::size_t>(head_.responses().cols()), 0)),
      busFilters_(offsetOf(spatializer.busWidth, 0))
{
    // Above 20 kHz all fades away, or else a delay between samples would ring on and on.
    SplitFft fft(transformLength_);
    const auto bins = static_cast<Eigen::Index>(transformLength_ / 2);
    const Eigen::ArrayXf taper = fadeOutWindow(bins, bins / 11);
    const auto transform = [&](std::span<const float> taps, float* spectrum) {
        fft.forward(taps, {spectrum, transformLength_});
        Eigen::Map<Eigen::ArrayX2f>(spectrum, bins, 2).colwise() *= taper;
    };

    for (Eigen::Index index = 0; index < head_.responses().cols(); ++index) {
        const std::span response(head_.responses().col(index).data(), head_.responseSize());
        for (std::size_t ear = 0; ear < 2; ++ear) {
            transform(head_.tapsIn(response, ear),
                      &responses_[offsetOf(static_cast<std::size_t>(index), ear)]);
        }
    }
    for (const FilterPath& path : spatializer.paths) {
        std::vector<float> taps(path.delay);
        taps.insert(taps.end(), path.taps.begin(), path.taps.end());
        transform(taps, &busFilters_[offsetOf(path.input, path.output)]);
    }
}

void HeadSpectra::respond(const Grain& grain, const Pose& pose,
                          std::span<float> spectra) const noexcept
{
    const std::span<float> left = spectra.first(transformLength_);
    const std::span<float> right = spectra.last(transformLength_);
    if (const auto* voice = std::get_if<Grain::FromDirection>(&grain.source)) {
        respondTo(*voice, pose, left, right);
    } else if (const auto* bus = std::get_if<Grain::FromBus>(&grain.source)) {
        respondTo(*bus, pose, left, right);
    }
}

void HeadSpectra::respondTo(const Grain::FromDirection& voice, const Pose& pose,
                            std::span<float> left, std::span<float> right) const noexcept
{
    const auto [corners, weights] =
        head_.blendFor(Ears::directionOf(pose.turn.applyTo(voice.bearing).heading(voice.role)));

    for (std::size_t ear = 0; ear < 2; ++ear) {
        const auto delays = head_.responses().row(static_cast<Eigen::Index>(head_.delayIndex(ear)));
        std::array<WeightedSpectrum, 3> parts;
        float delay = Head::latency;
        for (std::size_t corner = 0; corner < parts.size(); ++corner) {
            const float weight = weights[static_cast<Eigen::Index>(corner)];
            parts.at(corner) = {&responses_[offsetOf(corners.at(corner), ear)], weight};
            delay += weight * delays[corners.at(corner)];
        }
        kernels().blendSpectra(parts, turnPerBin(delay), ear == 0 ? left : right);
    }
}

/// A harmonic of a field is turned into those of its degree. Other channels go with the head.
void HeadSpectra::respondTo(const Grain::FromBus& bus, const Pose& pose, std::span<float> left,
                            std::span<float> right) const noexcept
{
    const auto field = std::ranges::find_if(spatializer_.fields, [&](const BusSection& section) {
        return bus.channel >= section.firstChannel &&
               bus.channel < section.firstChannel + section.panner->width();
    });

    for (std::size_t ear = 0; ear < 2; ++ear) {
        std::array<WeightedSpectrum, 2 * highestOrder + 1> parts{
            {{&busFilters_[offsetOf(bus.channel, ear)], 1}}};
        std::size_t count = 1;
        if (field != spatializer_.fields.end()) {
            const std::size_t harmonic = bus.channel - field->firstChannel;
            const std::size_t degree = degreeOf(harmonic);
            count = 2 * degree + 1;
            for (std::size_t index = 0; index < count; ++index) {
                const std::size_t turned = degree * degree + index;
                parts.at(index) = {&busFilters_[offsetOf(field->firstChannel + turned, ear)],
                                   pose.mixing(static_cast<Eigen::Index>(turned),
                                               static_cast<Eigen::Index>(harmonic))};
            }
        }
        kernels().blendSpectra({parts.data(), count}, turnPerBin(0), ear == 0 ? left : right);
    }
}

float HeadSpectra::turnPerBin(float delay) const
{
    return -2 * std::numbers::pi_v<float> * (delay + ringing) /
           static_cast<float>(transformLength_);
}

} // namespace scenesound::core
