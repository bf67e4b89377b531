#include "renderer/flow/ears.h"

#include "renderer/dsp/kernels.h"

#include <algorithm>
#include <numbers>

namespace scenesound::core {
namespace {

static_assert(Head::latency > FarrowTable::lookBack + 1, "the resampler would read the future");

/// In frames a frame. Only a source that leaps across the head is held back by this.
constexpr float fastestEarGlide = 0.01F;

/// In hertz.
constexpr double lowestTreble = 2000;

std::size_t pastInputLength(const Head& head)
{
    return Head::latency + head.longestDelay() + FarrowTable::lookBack + 1;
}

} // namespace

EarScratch::EarScratch(const Head& head, const BlockFormat& format)
    : bassSmoothing(static_cast<float>(1 / (1 + format.rate / (std::numbers::pi * lowestTreble)))),
      input(Resampler::forRatio(1).inputLength({}, pastInputLength(head) + format.frames)),
      delayed(paddedForKernels(head.taps() - 1) + paddedForKernels(format.frames)),
      response(head.responseSize())
{
}

Ears::Ears(const Head& head, std::size_t firstChannel)
    : head_(head), firstChannel_(firstChannel), response_(head.responseSize()),
      pastInput_(pastInputLength(head)), pastDelayed_(2 * (head.taps() - 1))
{
}

Eigen::Vector3f Ears::directionOf(const Eigen::Vector3f& heading) noexcept
{
    Eigen::Vector3f direction = heading;
    if (const float lacking = 1 - heading.squaredNorm(); lacking > 1e-4F) {
        direction.z() = -std::sqrt(heading.z() * heading.z() + lacking);
    }
    return direction;
}

void Ears::aim(const Eigen::Vector3f& heading, std::size_t blocks) noexcept
{
    if (const Eigen::Vector3f direction = directionOf(heading); direction != direction_) {
        direction_ = direction;
        blocksToTurn_ = blocks;
    }
}

void Ears::render(std::span<const float> samples, Gain before, Gain after, EarScratch& scratch,
                  Bus& bus) noexcept
{
    const std::size_t frames = samples.size();
    const float perFrame = 1 / static_cast<float>(frames);
    const bool turns = turn(frames, scratch);
    const bool hasInput = before.whole != 0 || after.whole != 0;
    framesToRing_ = hasInput ? head_.reach() : framesToRing_ - std::min(framesToRing_, frames);

    std::ranges::copy(pastInput_, scratch.input.data());
    weigh(samples, before, after, scratch);
    std::copy_n(&scratch.input[frames], pastInput_.size(), pastInput_.begin());

    const std::span<const float> next = turns ? scratch.response : response_;
    const std::size_t past = head_.taps() - 1;
    float* delayed = &scratch.delayed[paddedForKernels(past)];

    for (std::size_t ear = 0; ear < 2; ++ear) {
        float* ownPast = pastDelayed_.data() + ear * past;
        std::copy_n(ownPast, past, delayed - past);
        delay(response_[head_.delayIndex(ear)], next[head_.delayIndex(ear)], scratch,
              {delayed, frames});
        std::copy_n(delayed + frames - past, past, ownPast);

        const std::span<const float> taps = head_.tapsIn(response_, ear);
        const std::span<float> output = bus.open(firstChannel_ + ear);
        if (turns) {
            kernels().filterFading(delayed, taps, head_.tapsIn(next, ear), perFrame, output);
        } else {
            kernels().filter(delayed, taps, output);
        }
    }

    if (turns) {
        std::ranges::copy(next, response_.begin());
    }
}

std::span<const float> Ears::weigh(std::span<const float> samples, Gain before, Gain after,
                                   EarScratch& scratch) noexcept
{
    const std::size_t frames = samples.size();
    float* input = &scratch.input[pastInput_.size()];
    const float gainStep = (after.whole - before.whole) * (1 / static_cast<float>(frames));
    for (int frame = 0; frame < static_cast<int>(frames); ++frame) {
        input[frame] =
            samples.data()[frame] * (before.whole + static_cast<float>(frame) * gainStep);
    }
    if (before.treble != 0 || after.treble != 0) {
        addTreble(samples, before.treble, after.treble, scratch.bassSmoothing, input);
    }
    return {input, frames};
}

/// The filter is a bilinear one-pole. Its gain starts from 0, so its state may be stale.
void Ears::addTreble(std::span<const float> samples, float gainBefore, float gainAfter,
                     float smoothing, float* input) noexcept
{
    const float gainStep = (gainAfter - gainBefore) / static_cast<float>(samples.size());
    float gain = gainBefore;
    for (const float sample : samples) {
        const float change = smoothing * (sample - bass_);
        *input++ += gain * (sample - bass_ - change);
        bass_ += 2 * change;
        gain += gainStep;
    }
}

bool Ears::turn(std::size_t frames, EarScratch& scratch) noexcept
{
    if (!isRinging()) {
        head_.respond(direction_, response_);
        blocksToTurn_ = 0;
    }
    if (blocksToTurn_ == 0) {
        return false;
    }
    head_.respond(direction_, scratch.response);

    float longestGlide = 0;
    for (const std::size_t index : {head_.delayIndex(0), head_.delayIndex(1)}) {
        longestGlide = std::max(longestGlide, std::abs(scratch.response[index] - response_[index]));
    }
    const float blocksToGlide = longestGlide / (fastestEarGlide * static_cast<float>(frames));
    blocksToTurn_ = std::max(blocksToTurn_, static_cast<std::size_t>(std::ceil(blocksToGlide)));

    if (const float share = 1 / static_cast<float>(blocksToTurn_--); share < 1) {
        for (std::size_t index = 0; index < response_.size(); ++index) {
            scratch.response[index] =
                response_[index] + share * (scratch.response[index] - response_[index]);
        }
    }
    return true;
}

void Ears::delay(float from, float to, const EarScratch& scratch, std::span<float> output) noexcept
{
    const std::size_t undelayed = pastInput_.size() - Head::latency;
    if (from == 0 && to == 0) {
        std::copy_n(&scratch.input[undelayed], output.size(), output.begin());
        return;
    }

    const Resampler& resampler = Resampler::forRatio(1);
    const ReadPath path{static_cast<double>(undelayed - resampler.lookBack()) - from,
                        1 - (double{to} - from) / static_cast<double>(output.size())};
    resampler.process({scratch.input}, path, output);
}

} // namespace scenesound::core
