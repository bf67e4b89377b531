#include "renderer/flow/sound_delay.h"

#include "scenegraph/prefetch.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace scenesound::core {
namespace {

bool readsWholeSamples(const ReadPath& path) noexcept
{
    return std::abs(path.step - 1) < 1e-9 && std::abs(path.bend) < 1e-12 &&
           std::abs(path.start - std::round(path.start)) < 1e-6;
}

/// A cached clip goes on from shortly before the end of the last view of it.
void prefetchAfter(std::span<const float> view) noexcept
{
    constexpr std::size_t overlap = 256;
    constexpr std::size_t mostBytes = 2048;
    if (view.size_bytes() > overlap) {
        prefetchBytes(reinterpret_cast<std::uintptr_t>(view.data() + view.size()) - overlap,
                      std::min(view.size_bytes(), mostBytes));
    }
}

} // namespace

DelayScratch::DelayScratch(const BlockFormat& format)
    : input(longestRead(format)), formerOutput(paddedForKernels(format.frames)), air(format)
{
}

std::size_t DelayScratch::longestRead(const BlockFormat& format)
{
    const ReadPath fastest{2, Resampler::mostRatio};
    return Resampler::forRatio(fastest.step).inputLength(fastest, format.frames);
}

void SoundDelay::skip() noexcept
{
    if (nextClock_) {
        clock_ = *std::exchange(nextClock_, std::nullopt);
    }
}

void SoundDelay::read(const EmissionSpan& span, ChannelStream& input, DelayScratch& scratch,
                      std::span<float> output) noexcept
{
    const double first = clock_.frameAt(span.start);
    double length = (span.end - span.start) * clock_.framesPerSecond;
    if (nextClock_) {
        skip();
        length = std::max(clock_.frameAt(span.end) - first, 0.0);
    }

    const std::size_t frames = output.size();
    const double perFrame = 1 / static_cast<double>(frames);
    const double curvature = std::clamp(span.curvature * clock_.framesPerSecond, -length, length);
    const ReadPath path{first, (length + curvature) * perFrame, -curvature * perFrame * perFrame};

    const double ratio = (length + std::abs(curvature)) * perFrame;
    if (!(ratio <= Resampler::mostRatio)) {
        std::ranges::fill(output, 0.0F); // Seven octaves up, nothing is left to hear.
        return;
    }

    const Resampler& resampler = chooseResampler(ratio);
    const Resampler* former = std::exchange(resampler_, &resampler);
    const bool changesResampler = former != nullptr && former != &resampler;

    if (!changesResampler && readsWholeSamples(path)) {
        bringInto(output, input.read(std::llround(path.start), output));
        return;
    }

    readThrough(resampler, input, path, scratch, output);

    // Resamplers differ in the top octave, so one is cross-faded into the next.
    if (changesResampler) {
        readThrough(*former, input, path, scratch, std::span(scratch.formerOutput).first(frames));
        for (std::size_t frame = 0; frame < frames; ++frame) {
            const auto share = static_cast<float>(static_cast<double>(frame) * perFrame);
            output[frame] = std::lerp(scratch.formerOutput[frame], output[frame], share);
        }
    }
}

void SoundDelay::prefetch() const noexcept
{
    prefetchAfter(lastInput_.samples);
    prefetchAfter(lastInput_.midpoints);
}

void SoundDelay::readThrough(const Resampler& resampler, ChannelStream& input, ReadPath path,
                             DelayScratch& scratch, std::span<float> output) noexcept
{
    const double firstWhole = std::floor(path.start);
    path.start -= firstWhole;

    const std::size_t count = resampler.inputLength(path, output.size());
    const auto first =
        static_cast<std::int64_t>(firstWhole) - static_cast<std::int64_t>(resampler.lookBack());
    lastInput_ = {input.read(first, std::span(scratch.input).first(count)),
                  input.midpoints(first, count)};
    resampler.process(lastInput_, path, output);
}

/// A ratio that hovers at the limit of one resampler keeps the next, and does not swap them.
const Resampler& SoundDelay::chooseResampler(double ratio) const noexcept
{
    const Resampler& needed = Resampler::forRatio(ratio);
    const bool keepsFormer = resampler_ != nullptr && &needed != resampler_ &&
                             &Resampler::forRatio(ratio * 1.02) == resampler_;
    return keepsFormer ? *resampler_ : needed;
}

} // namespace scenesound::core
