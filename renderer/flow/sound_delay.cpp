#include "renderer/flow/sound_delay.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace scenesound {
namespace {

/// Catching up with the plan bends the pitch by at most this share, or 9 cents.
constexpr double mostCatchUp = 0.005;

/// In seconds: the time constant with which an unplanned drift of the delay dies away.
constexpr double driftTimeConstant = 2;

/// `path` is in the stream's frames.
void readThrough(const ResamplingFilter& filter, ChannelStream& input, ReadPath path,
                 std::size_t frames, DelayScratch& scratch, std::span<float> output) noexcept
{
    const double firstWhole = std::floor(path.start);
    path.start -= firstWhole;

    const auto count =
        static_cast<std::size_t>(path.at(static_cast<double>(frames))) + filter.taps();
    const auto first =
        static_cast<std::int64_t>(firstWhole) - static_cast<std::int64_t>(filter.lookBack());
    resample(input.read(first, std::span(scratch.input).first(count)), filter, path, output);
}

bool readsWholeSamples(const ReadPath& path) noexcept
{
    return std::abs(path.step - 1) < 1e-9 && std::abs(path.bend) < 1e-12 &&
           std::abs(path.start - std::round(path.start)) < 1e-6;
}

} // namespace

DelayScratch::DelayScratch(const BlockFormat& format)
    : input(longestRead(format)), formerOutput(paddedForKernels(format.frames))
{
}

std::size_t DelayScratch::longestRead(const BlockFormat& format)
{
    constexpr double ratio = ResamplingFilter::mostRatio;
    return (format.frames + 1) * static_cast<std::size_t>(ratio) +
           ResamplingFilter::forRatio(ratio).taps();
}

SoundDelay::SoundDelay(const MediaClock& clock, const DelayCurve& firstBlock)
    : clock_(clock), plan_(firstBlock), delay_(firstBlock.end - firstBlock.change)
{
}

void SoundDelay::follow(const DelayCurve& curve) noexcept
{
    plan_ = curve;
}

void SoundDelay::hold() noexcept
{
    plan_.change = 0;
    plan_.curvature = 0;
}

EmissionSpan SoundDelay::advance(double blockStart, double blockDuration, bool isPlanned) noexcept
{
    if (!isPlanned) {
        plan_.change *= 1 - std::min(blockDuration / driftTimeConstant, 1.0);
        plan_.end += plan_.change;
        plan_.curvature = 0;
    }

    const double mostCorrection = mostCatchUp * blockDuration;
    const double lag = plan_.end - (delay_ + plan_.change);

    span_.start = blockStart - delay_;
    delay_ = plan_.end - lag + std::clamp(lag, -mostCorrection, mostCorrection);
    span_.end = std::max(blockStart + blockDuration - delay_, span_.start);

    // More bend than this would turn the reading round within the block.
    const double length = span_.end - span_.start;
    curvature_ = std::clamp(plan_.curvature, -length, length);
    return span_;
}

void SoundDelay::read(ChannelStream& input, std::size_t frames, DelayScratch& scratch,
                      std::span<float> output) noexcept
{
    const double perFrame = 1 / static_cast<double>(frames);
    const double length = (span_.end - span_.start) * clock_.framesPerSecond;
    const double curvature = curvature_ * clock_.framesPerSecond;
    const ReadPath path{clock_.frameAt(span_.start), (length + curvature) * perFrame,
                        -curvature * perFrame * perFrame};

    const double ratio = (length + std::abs(curvature)) * perFrame;
    if (!(ratio <= ResamplingFilter::mostRatio)) {
        std::ranges::fill(output, 0.0F); // Seven octaves up, nothing is left to hear.
        return;
    }

    const ResamplingFilter& filter = chooseFilter(ratio);
    const ResamplingFilter* former = std::exchange(filter_, &filter);
    const bool changesFilter = former != nullptr && former != &filter;

    if (!changesFilter && readsWholeSamples(path)) {
        const auto samples = input.read(std::llround(path.start), output.first(frames));
        if (samples.data() != output.data()) {
            std::ranges::copy(samples, output.begin());
        }
        return;
    }

    readThrough(filter, input, path, frames, scratch, output);

    // Filters differ in the top octave, so one is cross-faded into the next.
    if (changesFilter) {
        readThrough(*former, input, path, frames, scratch, scratch.formerOutput);
        for (std::size_t frame = 0; frame < frames; ++frame) {
            const auto share = static_cast<float>(static_cast<double>(frame) * perFrame);
            output[frame] = std::lerp(scratch.formerOutput[frame], output[frame], share);
        }
    }
}

/// A ratio that hovers at the limit of one filter keeps the next, and does not swap them.
const ResamplingFilter& SoundDelay::chooseFilter(double ratio) const noexcept
{
    const ResamplingFilter& needed = ResamplingFilter::forRatio(ratio);
    const bool keepsFormer = filter_ != nullptr && &needed != filter_ &&
                             &ResamplingFilter::forRatio(ratio * 1.02) == filter_;
    return keepsFormer ? *filter_ : needed;
}

} // namespace scenesound
