#include "renderer/dsp/reverberator.h"

#include <bit>
#include <numbers>
#include <random>
#include <utility>

namespace scenesound::core {
namespace {

// In seconds.
constexpr double shortestLine = 0.021;
constexpr double longestLine = 0.073;
constexpr double entrySpacing = 0.005;
constexpr double retuningTime = 0.1;
constexpr float shortestDecay = 0.03F;

/// Of amplitude.
constexpr double nepersIn60Decibels = 3 * std::numbers::ln10;

/// So that no two lines share a period.
std::size_t nextPrimeFrom(std::size_t number)
{
    for (std::size_t divisor = 2; divisor * divisor <= number; ++divisor) {
        if (number % divisor == 0) {
            return nextPrimeFrom(number + 1);
        }
    }
    return number;
}

} // namespace

double Reverberator::Tuning::ringingTime() const
{
    return std::min(onset, Predelay::longest) + longestLine + times.maxCoeff() * 70 / 60;
}

Reverberator::Reverberator(double rate)
    : splitter_(rate), rate_(rate), predelay_(rate), stretches_(outputCount)
{
    std::mt19937 generator(1); // NOLINT(cert-msc32-c,cert-msc51-cpp): renders must repeat
    std::size_t allFrames = 0;
    std::size_t allEntries = 0;

    for (std::size_t index = 0; index < outputCount; ++index) {
        const double seconds =
            shortestLine *
            std::pow(longestLine / shortestLine, static_cast<double>(index) / (outputCount - 1));
        const std::size_t frames =
            nextPrimeFrom(std::max(static_cast<std::size_t>(seconds * rate), stretchFrames));
        Line& line = lines_.at(index);
        line.ring.assign(frames, Bands::Zero());
        line.decay = {.frames = frames, .sign = generator() % 2 == 0 ? 1.0F : -1.0F};

        // Each has its own part of the line, and a place in it by chance.
        const auto entries = static_cast<std::size_t>(std::lround(seconds / entrySpacing));
        for (std::size_t entry = 0; entry < entries; ++entry) {
            line.entries.push_back({.frames = (entry * frames + generator() % frames) / entries,
                                    .sign = generator() % 2 == 0 ? 1.0F : -1.0F});
        }
        allFrames += frames;
        allEntries += entries;
    }

    framesPerEntry_ = static_cast<float>(allFrames) / static_cast<float>(allEntries);
    pastInput_.assign(std::bit_ceil(lines_.back().ring.size() + stretchFrames), Bands::Zero());
}

void Reverberator::tune(const Tuning& tuning) noexcept
{
    wantedNepers_ =
        static_cast<float>(nepersIn60Decibels / rate_) / tuning.times.max(shortestDecay);
    predelay_.aim(tuning.onset);
}

void Reverberator::process(std::span<const float> input, Bus& output) noexcept
{
    if (!isRinging()) {
        settle();
    }

    for (std::size_t first = 0; first < input.size(); first += stretchFrames) {
        const std::size_t frames = std::min(stretchFrames, input.size() - first);
        glide(frames);
        takeInput(input.subspan(first, frames));
        for (std::size_t index = 0; index < outputCount; ++index) {
            const std::span<Bands> bands = std::span(stretches_[index]).first(frames);
            readLine(lines_.at(index), bands);
            for (float* sample = &output.open(index)[first]; const Bands& each : bands) {
                *sample++ += each.sum();
            }
        }
        mixLines(frames);
    }

    followLevel(input);
}

void Reverberator::settle() noexcept
{
    nepersPerFrame_ = wantedNepers_;
    inputGain_ = wantedInputGain();
    predelay_.settle();
    for (Line& line : lines_) {
        line.decay.gain = gainOf(line.decay);
        for (Decay& entry : line.entries) {
            entry.gain = gainOf(entry);
        }
    }
}

/// It is given the time of the way in, and then that of its slowest band to fall by 100 dB.
void Reverberator::followLevel(std::span<const float> input) noexcept
{
    const auto frames = static_cast<double>(input.size());
    if (std::ranges::any_of(input, [](float sample) { return sample != 0; })) {
        framesOnWayIn_ = (Predelay::longest + 2 * longestLine) * rate_;
        level_ = 1;
    } else if (framesOnWayIn_ > 0) {
        framesOnWayIn_ -= frames;
    } else {
        level_ *= std::exp(-frames * nepersPerFrame_.minCoeff());
        level_ = level_ < 1e-5 ? 0 : level_;
    }
}

void Reverberator::glide(std::size_t frames) noexcept
{
    isGliding_ = ((wantedNepers_ / nepersPerFrame_ - 1).abs() > 1e-3F).any();
    if (isGliding_) {
        const auto share = static_cast<float>(static_cast<double>(frames) / (retuningTime * rate_));
        nepersPerFrame_ *= (share * (wantedNepers_ / nepersPerFrame_).log()).exp();
    }
}

/// Without any loss, each output would carry on with a power of 1 / `framesPerEntry_`.
Bands Reverberator::wantedInputGain() const noexcept
{
    return (2 * nepersPerFrame_ * framesPerEntry_).sqrt();
}

void Reverberator::takeInput(std::span<const float> input) noexcept
{
    const Bands step = (wantedInputGain() - inputGain_) / static_cast<float>(input.size());
    for (const float sample : input) {
        inputGain_ += step;
        pastInput_[inputPosition_++ & (pastInput_.size() - 1)] =
            inputGain_ * splitter_.next(predelay_.next(sample));
    }
}

Bands Reverberator::gainOf(const Decay& decay) const noexcept
{
    return decay.sign * (-static_cast<float>(decay.frames) * nepersPerFrame_).exp();
}

Bands Reverberator::advance(Decay& decay, std::size_t frames) const noexcept
{
    if (!isGliding_) {
        return Bands::Zero();
    }
    const Bands before = std::exchange(decay.gain, gainOf(decay));
    return (decay.gain - before) / static_cast<float>(frames);
}

void Reverberator::readLine(Line& line, std::span<Bands> output) noexcept
{
    Bands gain = line.decay.gain;
    Bands step = advance(line.decay, output.size());
    for (std::size_t position = line.position; Bands & frame : output) {
        frame = gain * line.ring[position];
        gain += step;
        position = position + 1 < line.ring.size() ? position + 1 : 0;
    }

    const Bands* past = pastInput_.data();
    const std::size_t mask = pastInput_.size() - 1;
    for (Decay& entry : line.entries) {
        gain = entry.gain;
        step = advance(entry, output.size());
        for (std::size_t position = inputPosition_ - output.size() - entry.frames;
             Bands & frame : output) {
            frame += gain * past[position++ & mask];
            gain += step;
        }
    }
}

/// By a Hadamard matrix, which keeps the energy and gives each line an equal part of every other.
void Reverberator::mixLines(std::size_t frames) noexcept
{
    for (std::size_t reach = 1; reach < outputCount; reach *= 2) {
        for (std::size_t index = 0; index < outputCount; ++index) {
            if ((index & reach) != 0) {
                continue;
            }
            Bands* one = stretches_[index].data();
            Bands* other = stretches_[index + reach].data();
            for (std::size_t frame = 0; frame < frames; ++frame) {
                const Bands difference = one[frame] - other[frame];
                one[frame] += other[frame];
                other[frame] = difference;
            }
        }
    }

    const float scale = 1 / std::sqrt(float{outputCount});
    for (std::size_t index = 0; index < outputCount; ++index) {
        Line& line = lines_.at((5 * index + 3) % outputCount);
        for (const Bands& frame : std::span(stretches_[index]).first(frames)) {
            line.ring[line.position] = scale * frame;
            line.position = line.position + 1 < line.ring.size() ? line.position + 1 : 0;
        }
    }
}

} // namespace scenesound::core
