#include "renderer/baking/grains.h"

#include "renderer/dsp/kernels.h"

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

} // namespace

GrainCutter::GrainCutter(std::size_t blockFrames, std::size_t transformLength)
    : blockFrames_(blockFrames), segment_(transformLength / 2), fft_(transformLength)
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

/// Where it can, a key lies between two segments, as its grains then lie in fewer.
std::vector<std::size_t> GrainCutter::keysOf(const Stems::Take& take) const
{
    const std::vector<Bearing>& bearings = take.bearings;
    std::vector<std::size_t> keys{0};
    while (keys.back() + 1 < bearings.size()) {
        std::size_t next = keys.back() + 1;
        std::optional<std::size_t> betweenSegments;
        for (;; ++next) {
            const bool isLast = next + 1 == bearings.size();
            if (isLast || (take.firstFrame + next * blockFrames_) % segment_.size() == 0) {
                betweenSegments = next;
            }
            if (isLast ||
                differenceBetween(bearings[keys.back()], bearings[next + 1]) > widestGrainStep) {
                break;
            }
        }
        keys.push_back(betweenSegments.value_or(next));
    }
    return keys;
}

void GrainCutter::cutTake(const Stems::Take& take, std::vector<Grain>& grains)
{
    const std::vector<Bearing>& bearings = take.bearings;
    const std::vector<std::size_t> keys = keysOf(take);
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
    grain.segments = (offset + samples.size() - 1) / segment_.size() + 1;
    grain.spectra.resize(grain.segments * fft_.length());

    for (std::size_t index = 0; index < grain.segments; ++index, offset = 0) {
        const std::size_t count = std::min(samples.size(), segment_.size() - offset);
        std::ranges::fill(segment_, 0.0F);
        std::copy_n(samples.begin(), count, &segment_[offset]);
        samples = samples.subspan(count);
        fft_.forward(segment_, &grain.spectra[index * tileSize], grain.segments * tileSize);
    }
    grains.push_back(std::move(grain));
}

} // namespace scenesound::core
