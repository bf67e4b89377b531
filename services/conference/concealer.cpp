#include "services/conference/concealer.h"

#include "services/conference/splices.h"

#include <algorithm>

namespace scenesound::core {

namespace {

// In seconds. A higher voice is repeated two or more periods at a time.
constexpr double shortestVoicePeriod = 0.005;
constexpr double longestVoicePeriod = 0.015;
constexpr double pitchPatternDuration = 0.01;

constexpr double concealmentFadeStart = 0.01;
constexpr double concealmentFadeEnd = 0.06;
constexpr double concealmentOverlap = 0.005;

} // namespace

Concealer::Concealer(int rate)
    : rate_(rate), history_(samplesIn(longestVoicePeriod) + samplesIn(pitchPatternDuration))
{
}

void Concealer::conceal(std::size_t count, std::vector<float>& output)
{
    if (cycle_.empty()) {
        findCycle();
    }
    emit(continuation(count), output);
    concealed_ += count;
}

void Concealer::pass(std::span<float> sound, bool mayWait, std::vector<float>& output)
{
    if (!cycle_.empty()) {
        const std::size_t overlap = std::min(samplesIn(concealmentOverlap), sound.size());
        if (mayWait && concealed_ < samplesIn(concealmentFadeEnd)) {
            const std::vector<float> ahead = continuation(cycle_.size() + overlap - 1);
            conceal(findSplice(sound.first(overlap), ahead).shift, output);
        }
        growOutOf(continuation(overlap), sound);
        cycle_.clear();
        concealed_ = 0;
    }
    emit(sound, output);
}

void Concealer::findCycle()
{
    const std::span<const float> past = history_;
    const std::span<const float> pattern = past.last(samplesIn(pitchPatternDuration));
    const std::span<const float> earlier = past.first(past.size() - samplesIn(shortestVoicePeriod));
    const std::size_t period = samplesIn(longestVoicePeriod) - findSplice(pattern, earlier).shift;
    cycle_.assign(past.end() - static_cast<long>(period), past.end());

    // The cycle followed another sample than the one that it must follow now, and in each repeat.
    const float step = past.back() - past[past.size() - period - 1];
    const std::size_t ramp = period / 4;
    for (std::size_t index = 0; index < ramp; ++index) {
        cycle_[index] += step * static_cast<float>(ramp - index) / static_cast<float>(ramp + 1);
    }
}

std::vector<float> Concealer::continuation(std::size_t count) const
{
    const std::size_t end = samplesIn(concealmentFadeEnd);
    const auto fadeLength = static_cast<float>(end - samplesIn(concealmentFadeStart));

    std::vector<float> samples(count);
    for (std::size_t index = concealed_; index < std::min(concealed_ + count, end); ++index) {
        const float gain = std::min(static_cast<float>(end - index) / fadeLength, 1.0F);
        samples[index - concealed_] = gain * cycle_[index % cycle_.size()];
    }
    return samples;
}

void Concealer::emit(std::span<const float> sound, std::vector<float>& output)
{
    output.insert(output.end(), sound.begin(), sound.end());
    history_.insert(history_.end(), sound.begin(), sound.end());
    history_.erase(history_.begin(), history_.begin() + std::ssize(sound));
}

std::size_t Concealer::samplesIn(double seconds) const
{
    return static_cast<std::size_t>(seconds * rate_);
}

} // namespace scenesound::core
