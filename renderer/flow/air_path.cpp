#include "renderer/flow/air_path.h"

#include "renderer/dsp/kernels.h"

#include <utility>

namespace scenesound::core {

AirScratch::AirScratch(const BlockFormat& format)
    : input(AirFilters::tapsAt(format.rate) + paddedForKernels(format.frames)),
      tapsBefore(AirFilters::tapsAt(format.rate)), tapsAfter(tapsBefore.size())
{
}

AirPath::AirPath(const AirFilters& filters)
    : filters_(filters), pasts_(mostStretches * (filters.taps() - 1))
{
}

void AirPath::setLength(float length) noexcept
{
    length_ = std::fmin(length, mostStretches * filters_.stretch());
}

void AirPath::absorb(std::span<float> samples, AirScratch& scratch) noexcept
{
    const float before = std::exchange(formerLength_, length_).value_or(length_);
    for (std::size_t stretch = 0; stretch < mostStretches; ++stretch) {
        const float start = static_cast<float>(stretch) * filters_.stretch();
        if (start > std::max(before, length_)) {
            break;
        }
        cross(stretch, std::clamp(before - start, 0.0F, filters_.stretch()),
              std::clamp(length_ - start, 0.0F, filters_.stretch()), samples, scratch);
    }
}

/// A stretch that is taken up again has a stale past. But it starts from no length, and so from a
/// filter that reads none.
void AirPath::cross(std::size_t stretch, float before, float after, std::span<float> samples,
                    AirScratch& scratch) noexcept
{
    const std::size_t pastLength = filters_.taps() - 1;
    float* past = &pasts_[stretch * pastLength];
    float* input = std::copy_n(past, pastLength, scratch.input.data());
    std::ranges::copy(samples, input);
    std::copy_n(&scratch.input[samples.size()], pastLength, past);

    const std::span<float> output(samples.data(), paddedForKernels(samples.size()));
    std::ranges::fill(output, 0.0F);
    filters_.respond(before, scratch.tapsBefore);
    if (after == before) {
        kernels().filter(input, scratch.tapsBefore, output);
    } else {
        filters_.respond(after, scratch.tapsAfter);
        kernels().filterFading(input, scratch.tapsBefore, scratch.tapsAfter,
                               1 / static_cast<float>(samples.size()), output);
    }
}

} // namespace scenesound::core
