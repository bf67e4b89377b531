#include "renderer/flow/echo_line.h"

#include <bit>

namespace scenesound::core {
namespace {

/// In frames, for what a resampler reads round its path.
constexpr std::size_t echoLineMargin = 256;

/// In seconds: for a BandFilter's lowest pole to fall by 100 dB.
constexpr double bandFilterRinging = 0.025;

} // namespace

EchoLine::EchoLine(double duration, const BlockFormat& format)
    : rate_(format.rate), frames_(static_cast<std::int64_t>(format.frames)),
      samples_(std::bit_ceil(static_cast<std::size_t>(duration * format.rate) + 2 * format.frames +
                             echoLineMargin)),
      spans_((samples_.size() - echoLineMargin) / format.frames)
{
}

void EchoLine::write(std::span<const float> samples, float gainBefore, float gainAfter,
                     const EmissionSpan& span) noexcept
{
    const float step = (gainAfter - gainBefore) / static_cast<float>(frames_);
    for (std::int64_t frame = 0; frame < frames_; ++frame) {
        const float sample = samples.empty() ? 0 : samples[static_cast<std::size_t>(frame)];
        samples_[indexOf(blocks_ * frames_ + frame)] =
            sample * (gainBefore + static_cast<float>(frame) * step);
    }

    spans_[static_cast<std::size_t>(blocks_++) % spans_.size()] = span;
    if (!samples.empty()) {
        silentFrom_ = end() + bandFilterRinging * rate_;
    }
}

double EchoLine::frameBeforeStart(double lag) const noexcept
{
    return frameAt(spanOf(blocks_ - 1).start - lag);
}

double EchoLine::frameBeforeEnd(double lag) const noexcept
{
    return frameAt(spanOf(blocks_ - 1).end - lag);
}

const EmissionSpan& EchoLine::spanOf(std::int64_t block) const noexcept
{
    return spans_[static_cast<std::size_t>(block) % spans_.size()];
}

double EchoLine::frameAt(double emissionTime) const noexcept
{
    std::int64_t block = std::max<std::int64_t>(blocks_ - std::ssize(spans_), 0);
    if (const double early = spanOf(block).start - emissionTime; early > 0) {
        return static_cast<double>(block * frames_) - early * rate_;
    }

    for (std::int64_t beyond = blocks_; beyond - block > 1;) {
        const std::int64_t middle = (block + beyond) / 2;
        (spanOf(middle).start <= emissionTime ? block : beyond) = middle;
    }

    const EmissionSpan& span = spanOf(block);
    const double length = std::max(span.end - span.start, 1e-12);
    const double even = std::min((emissionTime - span.start) / length, 1.0);
    const double share = even - span.curvature / length * even * (1 - even);
    return (static_cast<double>(block) + share) * static_cast<double>(frames_);
}

std::size_t EchoLine::indexOf(std::int64_t frame) const noexcept
{
    return static_cast<std::size_t>(frame) & (samples_.size() - 1);
}

void EchoLine::copy(std::int64_t first, std::span<float> output) const noexcept
{
    for (std::size_t index = indexOf(first); !output.empty(); index = 0) {
        const std::size_t count = std::min(output.size(), samples_.size() - index);
        std::copy_n(&samples_[index], count, output.begin());
        output = output.subspan(count);
    }
}

void EchoLine::read(ReadPath path, DelayScratch& scratch, std::span<float> output) const noexcept
{
    const auto frames = static_cast<double>(frames_);
    if (path.start < end() - static_cast<double>(samples_.size() - echoLineMargin)) {
        std::ranges::fill(output, 0.0F);
        return;
    }

    const Resampler& resampler = Resampler::forRatio(std::max(path.step, path.ratioAt(frames)));
    if (path.at(frames) + static_cast<double>(resampler.lookBack()) + 2 > end()) {
        readClosely(path, output);
        return;
    }

    const double firstWhole = std::floor(path.start);
    path.start -= firstWhole;
    const std::span<float> input =
        std::span(scratch.input).first(resampler.inputLength(path, output.size()));
    copy(static_cast<std::int64_t>(firstWhole) - static_cast<std::int64_t>(resampler.lookBack()),
         input);
    resampler.process({input}, path, output);
}

/// A way that is only centimetres longer than the straight one leaves a resampler too little of the
/// future. It gets a cubic through the nearest four samples that have come.
void EchoLine::readClosely(const ReadPath& path, std::span<float> output) const noexcept
{
    std::int64_t newest = (blocks_ - 1) * frames_;
    for (double frame = 0; float& sample : output) {
        const double position = path.at(frame++);
        const std::int64_t last =
            std::min(static_cast<std::int64_t>(std::floor(position)) + 2, newest++);
        const auto back = static_cast<float>(static_cast<double>(last) - position);
        const auto before = [&](std::int64_t count) { return samples_[indexOf(last - count)]; };

        // Newton's form, in differences taken backwards.
        const float first = before(1) - before(0);
        const float second = before(2) - before(1) - first;
        const float third = before(3) - 2 * before(2) + before(1) - second;
        sample = before(0) + back * (first + (back - 1) / 2 * (second + (back - 2) / 3 * third));
    }
}

} // namespace scenesound::core
