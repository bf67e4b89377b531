#include "renderer/baking/grains.h"

#include <numbers>

namespace scenesound::core {
namespace {

/// In radians. Between two directions 1.5 degrees apart an ear's delay differs by 7 microseconds at
/// the most, and their cross-fade then loses a third of a decibel at 16 kHz.
constexpr float widestGrainStep = 1.5F * std::numbers::pi_v<float> / 180;

/// About the most that they differ by for any head, as an angle.
float differenceBetween(const Bearing& first, const Bearing& second)
{
    const auto own = [](const Bearing& bearing) { return Bearing{bearing.offset}.heading({}); };
    return (own(first) - own(second)).norm() + 2 * std::abs(first.fan - second.fan);
}

/// The indices of those that get a grain: the first, the last, and as few as will do between them.
std::vector<std::size_t> keysAmong(const std::vector<Bearing>& bearings)
{
    std::vector<std::size_t> keys{0};
    for (std::size_t index = 1; index < bearings.size(); ++index) {
        if (index + 1 == bearings.size() ||
            differenceBetween(bearings[keys.back()], bearings[index + 1]) > widestGrainStep) {
            keys.push_back(index);
        }
    }
    return keys;
}

} // namespace

GrainCutter::GrainCutter(std::size_t blockFrames, std::size_t segmentFrames,
                         std::size_t transformLength)
    : blockFrames_(blockFrames), segment_(segmentFrames), fft_(transformLength)
{
}

std::vector<Grain> GrainCutter::cut(const Stems& stems)
{
    std::vector<Grain> grains;
    for (const Stems::Take& take : stems.takes) {
        cutTake(take, grains);
    }
    for (std::size_t channel = 0; channel < stems.bus.size(); ++channel) {
        add({Grain::FromBus{channel}}, 0, stems.bus[channel], grains);
    }
    return grains;
}

void GrainCutter::cutTake(const Stems::Take& take, std::vector<Grain>& grains)
{
    const std::vector<Bearing>& bearings = take.bearings;
    const std::vector<std::size_t> keys = keysAmong(bearings);
    if (keys.size() == 2 && differenceBetween(bearings.front(), bearings.back()) == 0) {
        add({Grain::FromDirection{take.role, bearings.front()}}, take.firstFrame, take.samples,
            grains);
        return;
    }

    std::vector<float> faded;
    for (std::size_t key = 0; key < keys.size(); ++key) {
        const std::size_t start = keys[std::max<std::size_t>(key, 1) - 1] * blockFrames_;
        const std::size_t peak = keys[key] * blockFrames_;
        const std::size_t end = keys[std::min(key + 1, keys.size() - 1)] * blockFrames_;

        faded.clear();
        for (std::size_t frame = start; frame < end; ++frame) {
            const float share =
                frame < peak ? static_cast<float>(frame - start) / static_cast<float>(peak - start)
                             : static_cast<float>(end - frame) / static_cast<float>(end - peak);
            faded.push_back(share * take.samples[frame]);
        }
        add({Grain::FromDirection{take.role, bearings[keys[key]]}}, take.firstFrame + start, faded,
            grains);
    }
}

void GrainCutter::add(Grain grain, std::size_t firstFrame, std::span<const float> samples,
                      std::vector<Grain>& grains)
{
    if (std::ranges::all_of(samples, [](float sample) { return sample == 0; })) {
        return;
    }

    grain.firstSegment = firstFrame / segment_.size();
    std::size_t offset = firstFrame % segment_.size();
    const std::size_t segments = (offset + samples.size() - 1) / segment_.size() + 1;
    grain.spectra.resize(segments * fft_.length());

    for (std::size_t index = 0; index < segments; ++index, offset = 0) {
        const std::size_t count = std::min(samples.size(), segment_.size() - offset);
        std::ranges::fill(segment_, 0.0F);
        std::copy_n(samples.begin(), count, &segment_[offset]);
        samples = samples.subspan(count);
        fft_.forward(segment_,
                     std::span(grain.spectra).subspan(index * fft_.length(), fft_.length()));
    }
    grains.push_back(std::move(grain));
}

} // namespace scenesound::core
