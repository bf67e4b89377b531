#include "renderer/baking/head_spectra.h"

#include "renderer/dsp/kernels.h"
#include "renderer/dsp/minimum_phase_spectrum.h"
#include "renderer/flow/ears.h"

#include <bit>
#include <numbers>

namespace scenesound::core {

HeadSpectra::HeadSpectra(const Spatializer& spatializer)
    : spatializer_(spatializer), head_(dynamic_cast<const MeasuredHead&>(*spatializer.head)),
      transformLength_(
          std::bit_ceil(2 * (Head::latency + head_.longestDelay() + head_.taps() + 2 * ringing))),
      responses_(offsetOf(static_cast<std::size_t>(head_.responses().cols()))),
      busFilters_(offsetOf(spatializer.busWidth))
{
    // Above 20 kHz all fades away, or else a delay between samples would ring on and on.
    TiledFft fft(transformLength_);
    const auto bins = static_cast<Eigen::Index>(transformLength_ / 2);
    const Eigen::ArrayXf taper = fadeOutWindow(bins, bins / 11);
    const auto transform = [&](std::span<const float> taps, float* pair, std::size_t ear) {
        float* tile = pair + ear * tileSize;
        fft.forward(taps, tile, 2 * tileSize);
        for (Eigen::Index bin = 0; bin < bins;
             bin += Eigen::Index{kernelWidth}, tile += 2 * tileSize) {
            Eigen::Map<Eigen::Array<float, kernelWidth, 2>>(tile).colwise() *=
                taper.segment<kernelWidth>(bin);
        }
    };

    for (Eigen::Index index = 0; index < head_.responses().cols(); ++index) {
        const std::span response(head_.responses().col(index).data(), head_.responseSize());
        for (std::size_t ear = 0; ear < 2; ++ear) {
            transform(head_.tapsIn(response, ear),
                      &responses_[offsetOf(static_cast<std::size_t>(index))], ear);
        }
    }
    for (const FilterPath& path : spatializer.paths) {
        std::vector<float> taps(path.delay);
        taps.insert(taps.end(), path.taps.begin(), path.taps.end());
        transform(taps, &busFilters_[offsetOf(path.input)], path.output);
    }
}

void HeadSpectra::add(const Grain& grain, const Pose& pose, std::span<float> sums,
                      std::size_t sumStride) const noexcept
{
    Recipe recipe;
    if (const auto* voice = std::get_if<Grain::FromDirection>(&grain.source)) {
        recipe = recipeFor(*voice, pose);
    } else if (const auto* bus = std::get_if<Grain::FromBus>(&grain.source)) {
        recipe = recipeFor(*bus, pose);
    }
    kernels().addEarProducts(
        {.filters = {recipe.parts.data(), recipe.count},
         .turnsPerBin = {turnPerBin(recipe.delays[0]), turnPerBin(recipe.delays[1])},
         .inputs = grain.spectra,
         .count = grain.segments,
         .sums = &sums[grain.firstSegment * sumStride],
         .sumStride = sumStride});
}

HeadSpectra::Recipe HeadSpectra::recipeFor(const Grain::FromDirection& voice,
                                           const Pose& pose) const noexcept
{
    const auto [corners, weights] =
        head_.blendFor(Ears::directionOf(pose.turn.applyTo(voice.bearing).heading(voice.role)));

    Recipe recipe{.delays = {Head::latency, Head::latency}};
    for (const std::uint32_t corner : corners) {
        const float weight = weights[static_cast<Eigen::Index>(recipe.count)];
        recipe.parts.at(recipe.count++) = {&responses_[offsetOf(corner)], weight};
        for (std::size_t ear = 0; ear < 2; ++ear) {
            recipe.delays.at(ear) +=
                weight *
                head_.responses()(static_cast<Eigen::Index>(head_.delayIndex(ear)), corner);
        }
    }
    return recipe;
}

/// A harmonic of a field is turned into those of its degree. Other channels go with the head.
HeadSpectra::Recipe HeadSpectra::recipeFor(const Grain::FromBus& bus,
                                           const Pose& pose) const noexcept
{
    const auto field = std::ranges::find_if(spatializer_.fields, [&](const BusSection& section) {
        return bus.channel >= section.firstChannel &&
               bus.channel < section.firstChannel + section.panner->width();
    });
    if (field == spatializer_.fields.end()) {
        return {.parts = {{{&busFilters_[offsetOf(bus.channel)], 1}}}, .count = 1};
    }

    Recipe recipe;
    const std::size_t harmonic = bus.channel - field->firstChannel;
    const std::size_t degree = degreeOf(harmonic);
    for (std::size_t turned = degree * degree; turned < harmonicCount(degree); ++turned) {
        recipe.parts.at(recipe.count++) = {
            &busFilters_[offsetOf(field->firstChannel + turned)],
            pose.mixing(static_cast<Eigen::Index>(turned), static_cast<Eigen::Index>(harmonic))};
    }
    return recipe;
}

float HeadSpectra::turnPerBin(float delay) const
{
    return -2 * std::numbers::pi_v<float> * (delay + ringing) /
           static_cast<float>(transformLength_);
}

} // namespace scenesound::core
