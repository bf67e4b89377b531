#include "renderer/baking/orientation_mix.h"

#include "renderer/dsp/kernels.h"
#include "renderer/soundtrack/sss_format.h"

namespace scenesound::core {

BakingScratch::BakingScratch(const HeadSpectra& head)
    : fft(head.transformLength()), sumStride(2 * (head.transformLength() + tileSize)),
      filtered(2 * head.transformLength())
{
}

OrientationMix::OrientationMix(const HeadSpectra& head, HeadSpectra::Pose pose, bool hasLimiter,
                               LoopSeam seam)
    : head_(head), pose_(std::move(pose)), tail_(2 * head.transformLength()),
      framesBeforeScene_(Head::latency + HeadSpectra::ringing), seam_(std::move(seam))
{
    if (hasLimiter) {
        limiter_.emplace(SssHeader::rate, 2);
    }
}

std::size_t OrientationMix::latency() const
{
    return Head::latency + HeadSpectra::ringing + (limiter_ ? limiter_->latency() : 0);
}

void OrientationMix::mix(std::span<const Grain> grains, BakingScratch& scratch,
                         std::span<std::int16_t> interleaved)
{
    sumSpectra(grains, scratch);
    overlapSegments(interleaved.size() / 2, scratch);

    const std::span<float> samples = std::span(scratch.interleaved).first(interleaved.size());
    const std::size_t early = std::min(framesBeforeScene_, samples.size() / 2);
    framesBeforeScene_ -= early;
    seam_.join(samples.subspan(2 * early));
    if (limiter_) {
        limiter_->process(samples);
    }
    quantize(samples, interleaved);
}

/// The sums end with the last segment that has a grain.
void OrientationMix::sumSpectra(std::span<const Grain> grains, BakingScratch& scratch) const
{
    scratch.sums.clear();
    for (const Grain& grain : grains) {
        const std::size_t end = (grain.firstSegment + grain.segments) * scratch.sumStride;
        scratch.sums.resize(std::max(scratch.sums.size(), end));
        head_.add(grain, pose_, scratch.sums, scratch.sumStride);
    }
}

void OrientationMix::overlapSegments(std::size_t frames, BakingScratch& scratch)
{
    const std::size_t length = head_.transformLength();
    scratch.interleaved = tail_;
    scratch.interleaved.resize(2 * frames + tail_.size());

    const std::span<float> left = std::span(scratch.filtered).first(length);
    const std::span<float> right = std::span(scratch.filtered).last(length);
    for (std::size_t segment = 0; segment * scratch.sumStride < scratch.sums.size(); ++segment) {
        const float* pair = &scratch.sums[segment * scratch.sumStride];
        scratch.fft.inverse(pair, 2 * tileSize, left);
        scratch.fft.inverse(pair + tileSize, 2 * tileSize, right);

        // A segment is half as many frames as a transform, and each has two samples.
        float* output = &scratch.interleaved[segment * length];
        for (std::size_t frame = 0; frame < length; ++frame) {
            output[2 * frame] += left[frame];
            output[2 * frame + 1] += right[frame];
        }
    }
    std::copy_n(&scratch.interleaved[2 * frames], tail_.size(), tail_.begin());
}

void OrientationMix::quantize(std::span<const float> samples, std::span<std::int16_t> interleaved)
{
    constexpr float scale = SssHeader::fullScale;

    const Eigen::Map<const Eigen::ArrayXf> given(samples.data(), std::ssize(samples));
    peak_ = std::max(peak_, given.abs().maxCoeff());

    // Made positive, a number is rounded by cutting it off.
    for (std::size_t index = 0; index < samples.size(); ++index) {
        const float raised =
            std::min(std::max(0.0F, (samples[index] + 1) * scale + 0.5F), 2 * scale - 1);
        interleaved[index] =
            static_cast<std::int16_t>(static_cast<int>(raised) - static_cast<int>(scale));
    }
}

} // namespace scenesound::core
