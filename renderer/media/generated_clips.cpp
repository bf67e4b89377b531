#include "renderer/media/generated_clips.h"

#include "renderer/media/ffmpeg_decoder.h"

#include <cmath>
#include <complex>
#include <functional>
#include <numbers>

namespace scenesound::core {

namespace {

/// An endless mono clip whose frames are a function of their number, so that reads may overlap.
class GeneratedClip : public Clip {
public:
    using Generator = std::function<void(std::int64_t first, std::span<float> samples)>;

    GeneratedClip(double rate, Generator generate)
        : Clip({rate, {Speaker::FrontCenter}, endlessFrames}), generate_(std::move(generate))
    {
    }

    [[nodiscard]] std::unique_ptr<ClipReader> openReader(std::int64_t /*first*/,
                                                         Direction /*direction*/) override
    {
        return std::make_unique<Reader>(generate_);
    }

private:
    class Reader : public ClipReader {
    public:
        explicit Reader(const Generator& generate) : generate_(generate) {}

        std::span<const float> read(std::size_t /*channel*/, std::int64_t first,
                                    std::span<float> buffer) noexcept override
        {
            generate_(first, buffer);
            return buffer;
        }

    private:
        const Generator& generate_;
    };

    Generator generate_;
};

/// The output function of SplitMix64 (Steele, Lea and Flood), for the state after so many steps.
std::uint64_t scramble(std::uint64_t steps)
{
    std::uint64_t bits = steps * 0x9E3779B97F4A7C15;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
    return bits ^ (bits >> 31);
}

} // namespace

ChannelLayout generatedChannels(std::size_t count)
{
    if (count == 3) {
        return {Speaker::FrontLeft, Speaker::FrontRight, Speaker::FrontCenter};
    }
    return usualChannels(count);
}

std::shared_ptr<Clip> makeTone(double frequency, double rate)
{
    const double cyclesPerFrame = frequency / rate;
    const std::complex<double> turn = std::polar(1.0, 2 * std::numbers::pi * cyclesPerFrame);

    return std::make_shared<GeneratedClip>(rate, [=](std::int64_t first, std::span<float> samples) {
        const double cycles = std::fmod(static_cast<double>(first) * cyclesPerFrame, 1);
        std::complex<double> phase = std::polar(1.0, 2 * std::numbers::pi * cycles);
        for (float& sample : samples) {
            sample = static_cast<float>(phase.imag());
            phase *= turn;
        }
    });
}

std::shared_ptr<Clip> makeNoise(std::uint64_t seed, double rate)
{
    const std::uint64_t start = scramble(seed);
    return std::make_shared<GeneratedClip>(
        rate, [start](std::int64_t first, std::span<float> samples) {
            std::uint64_t frame = start + static_cast<std::uint64_t>(first);
            for (float& sample : samples) {
                sample = static_cast<float>(scramble(frame++) >> 40) * 0x1p-23F - 1;
            }
        });
}

} // namespace scenesound::core
