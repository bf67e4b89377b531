#include "tests/support/prediction.h"

#include "renderer/media/ffmpeg_decoder.h"
#include "tests/support/checks.h"

namespace scenesound::core::test {
namespace {

/// Through a sinc under a Hann window. The clip loops, and is silent before its start.
double valueAt(const Signal& clip, double time)
{
    constexpr std::int64_t reach = 12;
    const double position = time * clip.rate + 1e-9;
    const auto whole = static_cast<std::int64_t>(std::floor(position));
    const double sinus = std::sin(std::numbers::pi * (position - std::floor(position)));

    double sum = 0;
    for (std::int64_t index = std::max<std::int64_t>(whole - reach + 1, 0); index <= whole + reach;
         ++index) {
        const double angle = std::numbers::pi * (position - static_cast<double>(index));
        const double sinc = ((whole - index) % 2 == 0 ? sinus : -sinus) / angle;
        sum += clip.samples[static_cast<std::size_t>(index) % clip.samples.size()] * sinc *
               (1 + std::cos(angle / reach)) / 2;
    }
    return sum;
}

} // namespace

std::vector<Signal> readMedia(const std::filesystem::path& file)
{
    FfmpegDecoder decoder({file, nullptr, file.string()}, MediaKind::Audio);
    PlanarSamples samples;
    decoder.read(0, std::numeric_limits<std::int32_t>::max(), samples);

    std::vector<Signal> channels;
    for (std::vector<float>& channel : samples) {
        channels.push_back({std::move(channel), decoder.format().rate});
    }
    return channels;
}

PredictedSource standingSource(Signal clip, const Vector3& offset, double inner, double outer)
{
    return {std::move(clip), [offset](double) { return offset; },
            [gain = formula::attenuation(offset.norm(), inner, outer)](double) { return gain; }};
}

std::vector<Signal> predict(const std::vector<PredictedSource>& sources, double duration)
{
    std::vector<Signal> output(2, constant(0, duration));
    for (const PredictedSource& source : sources) {
        for (std::size_t frame = 0; frame < output[0].samples.size(); ++frame) {
            const double time = static_cast<double>(frame) / output[0].rate;
            const double emitted = source.isDelayed
                                       ? formula::emissionTime(source.offset, Vector3::Zero(), time)
                                       : time;
            const double sample =
                source.gain(emitted) * valueAt(source.clip, emitted * source.pitch);
            const auto pan = formula::pan(source.offset(emitted));
            output[0].samples[frame] += static_cast<float>(pan[0] * sample);
            output[1].samples[frame] += static_cast<float>(pan[1] * sample);
        }
    }
    return output;
}

void checkLevels(const std::vector<Signal>& heard, const std::vector<Signal>& predicted,
                 double toleranceInDecibels)
{
    constexpr double length = 0.25;
    constexpr double quiet = 1e-3;

    int audibleStretches = 0;
    for (int stretch = 0; (stretch + 1) * length <= predicted[0].duration(); ++stretch) {
        const double start = stretch * length;
        for (std::size_t channel = 0; channel < 2; ++channel) {
            INFO("channel ", channel, " from ", start, " s");
            const double expected = predicted[channel].between(start, start + length).rms();
            const double level = heard.at(channel).between(start, start + length).rms();
            CHECK(level ==
                  Near{expected, gainOf(std::max(expected, quiet), toleranceInDecibels).tolerance});
            audibleStretches += expected > quiet ? 1 : 0;
        }
    }
    CHECK(audibleStretches > 0);
}

} // namespace scenesound::core::test
