#include "renderer/dsp/kernels.h"
#include "renderer/dsp/limiter.h"
#include "tests/support/studio.h"

#include <hwy/targets.h>

#include <algorithm>

namespace scenesound::core::test {

TEST_SUITE_BEGIN("renderer");

namespace {

/// Runs a check once for each instruction set that is built in and that the processor has.
void withEachInstructionSet(const std::function<void()>& check)
{
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
        hwy::SetSupportedTargetsForTest(target);
        INFO(hwy::TargetName(target));
        check();
    }
    hwy::SetSupportedTargetsForTest(0);
}

/// The largest difference between a vector kernel and the plain one.
double kernelError(const Resampler& resampler, const ReadPath& path, std::size_t frames)
{
    const Signal input = noise(static_cast<double>(resampler.inputLength(path, frames)), 1, 1);
    AlignedBuffer fast(paddedForKernels(frames));
    resampler.process({input.samples}, path, std::span(fast).first(frames));

    // Midpoints that were found beforehand change nothing.
    AlignedBuffer prepared(fast.size());
    const AlignedBuffer midpoints = FarrowResampler::midpointsOf(input.samples);
    resampler.process({input.samples, midpoints}, path, std::span(prepared).first(frames));
    fast.resize(frames);
    prepared.resize(frames);
    CHECK(Signal{{fast.begin(), fast.end()}}.largestDifference(
              {{prepared.begin(), prepared.end()}}) < 1e-6);

    Signal plain{std::vector<float>(frames)};
    if (const auto* farrow = dynamic_cast<const FarrowResampler*>(&resampler)) {
        referenceKernels().readFarrow({input.samples}, farrow->table(), path, plain.samples);
    } else {
        const auto& sinc = dynamic_cast<const SincResampler&>(resampler);
        referenceKernels().readPolyphase(input.samples, sinc.table(), path, plain.samples);
    }
    return plain.largestDifference({{fast.begin(), fast.end()}});
}

Signal resampledTone(Studio& studio, double frequency, double rate, const std::string& pitch)
{
    studio.scratch.writeWave("test.wav", {sine(frequency, 0.5, rate)});
    return studio.render(waitingSound("test.wav", ambient, "loop TRUE pitch " + pitch), 0.3)
        .between(0.05, 0.3);
}

Signal limited(Signal signal)
{
    Limiter limiter(signal.rate, 1);
    signal.samples.resize(signal.samples.size() + limiter.latency());
    limiter.process(signal.samples);
    return signal.between(static_cast<double>(limiter.latency()) / signal.rate, signal.duration());
}

} // namespace

TEST_CASE("the resampling kernels of every instruction set agree with the plain ones")
{
    withEachInstructionSet([] {
        for (const double ratio : {0.01, 0.5, 0.9187, 1.0, 1.03, 1.1, 2.0, 9.0}) {
            for (const std::size_t frames : {1U, 37U, 256U, 1000U}) {
                CAPTURE(ratio);
                CAPTURE(frames);
                const double bend = ratio / 100 / static_cast<double>(frames);
                CHECK(kernelError(Resampler::forRatio(ratio), {0.37, ratio, -bend}, frames) < 1e-5);
                CHECK(kernelError(Resampler::forRatio(ratio), {0.99999999, ratio, 0}, frames) <
                      1e-5);

                // As in the cross-fade after a sudden rise in pitch.
                CHECK(kernelError(Resampler::forRatio(1), {0.5, ratio, bend}, frames) < 1e-5);
            }
        }
    });
}

TEST_CASE("the mixing and filtering kernels of every instruction set agree with the plain ones")
{
    constexpr std::size_t frames = 13 * kernelWidth; // Whole tiles, and some vectors more.
    const Signal source = noise(3 * frames, 1, 2);
    const AlignedBuffer input(source.samples.begin(), source.samples.end());
    const std::vector<Feed> feeds{
        {input.data(), 1, -0.004F}, {&input[frames], 0, 0.001F}, {&input[2 * frames], -0.5, 0}};
    const Signal taps = noise(37, 1, 3);
    const Signal otherTaps = noise(37, 1, 4);

    const auto largestError =
        [](const std::function<void(const KernelSet&, std::span<float>)>& add) {
            AlignedBuffer fast(frames, 0.25F);
            Signal plain{std::vector(frames, 0.25F)};
            add(kernels(), fast);
            add(referenceKernels(), plain.samples);
            return plain.largestDifference({{fast.begin(), fast.end()}});
        };

    withEachInstructionSet([&] {
        CHECK(largestError([&](const KernelSet& set, std::span<float> output) {
                  set.mix(feeds, output);
              }) < 1e-6);
        CHECK(largestError([&](const KernelSet& set, std::span<float> output) {
                  set.filter(&input[41], taps.samples, output);
              }) < 2e-6);
        CHECK(largestError([&](const KernelSet& set, std::span<float> output) {
                  set.filterFading(&input[41], taps.samples, otherTaps.samples, 0.004F, output);
              }) < 2e-6);
    });
}

TEST_CASE("the spectrum kernel of every instruction set agrees with the plain one")
{
    constexpr std::size_t pairSize = 2048;
    const Signal source = noise(5 * pairSize, 1, 5);
    const AlignedBuffer spectra(source.samples.begin(), source.samples.end());
    const std::vector<WeightedPair> filters{
        {spectra.data(), 0.75}, {&spectra[pairSize], -0.5}, {&spectra[2 * pairSize], 0.25}};

    const auto resultOf = [&](const KernelSet& set) {
        AlignedBuffer sums(4 * pairSize, 0.25F);
        for (const std::size_t count : {2U, 3U}) {
            set.addEarProducts({.filters = std::span(filters).first(count),
                                .turnsPerBin = {-0.6F, 0.05F},
                                .inputs = std::span(spectra).last(count * pairSize / 2),
                                .count = count,
                                .sums = sums.data(),
                                .sumStride = pairSize + tileSize});
        }
        return Signal{{sums.begin(), sums.end()}};
    };
    withEachInstructionSet(
        [&] { CHECK(resultOf(kernels()).largestDifference(resultOf(referenceKernels())) < 2e-5); });
}

TEST_CASE_FIXTURE(Studio, "from 44.1 to 48 kHz at pitch 1.05, spurs and noise are under -85 dB and "
                          "the response is flat to 15 kHz")
{
    for (const double frequency : {100, 1000, 5000, 10000, 12000, 14000, 15000}) {
        CAPTURE(frequency);
        const Signal heard = resampledTone(*this, frequency, 44100, "1.05");
        CHECK(heard.amplitudeAt(frequency * 1.05) == gainOf(0.5, 0.01));
        CHECK(decibels(heard.residualBeside(frequency * 1.05) / heard.rms()) < -85);
    }
}

TEST_CASE_FIXTURE(Studio, "at pitch 2, aliases are under -70 dB and what fits is kept")
{
    for (const double frequency : {12010, 12500, 13000, 15000, 18000, 21000}) {
        CAPTURE(frequency);
        CHECK(decibels(resampledTone(*this, frequency, 44100, "2").peak() / 0.5) < -70);
    }
    CHECK(resampledTone(*this, 7500, 44100, "2").amplitudeAt(15000) == gainOf(0.5));
}

TEST_CASE_FIXTURE(Studio, "clips of any rate are clean at any output rate")
{
    for (const double outputRate : {8000, 44100, 192000}) {
        settings.mix.format.rate = outputRate;
        for (const double clipRate : {2000, 11024, 48000, 384000}) {
            const Signal heard = resampledTone(*this, 600, clipRate, "1");
            CHECK(heard.amplitudeAt(600) == gainOf(0.5));
            CHECK(decibels(heard.residualBeside(600) / heard.rms()) < -85);
        }
    }
}

TEST_CASE_FIXTURE(Studio, "a pitch that glides from one resampler to the next does not click")
{
    placeListener(3, 0, 0);
    const Signal heard = render(loopingSound("tone.wav", farReaching) +
                                    animation("Sound.location", 2, {{0, 0, -100}, {0, 0, 100}}),
                                1.5);
    CHECK(decibels(heard.between(0.5, 1.5).clickLevel() / 0.5) < -60);
}

TEST_CASE("the limiter leaves a signal within full scale untouched")
{
    Signal signal = noise(0.2, 48000, 3);
    signal.samples[100] = 1;
    signal.samples[200] = -1;
    CHECK(limited(signal).samples == signal.samples);
}

TEST_CASE("the limiter turns a loud tone down without distorting it, and then lets go")
{
    Signal signal = sine(100, 2);
    std::ranges::copy(sine(100, 0.5, 48000, 8).samples, signal.samples.begin() + 4800);
    const Signal result = limited(signal);

    CHECK(result.peak() == Near{1, 1e-6});
    CHECK(result.between(0.2, 0.5).residualBeside(100) < 1e-5);
    CHECK(result.between(1.5, 2).samples == signal.between(1.5, 2).samples);
}

TEST_CASE("the limiter sees a lone peak coming, and need not clip it")
{
    Signal signal = constant(0.5, 0.1);
    signal.samples[2400] = 10;
    const Signal result = limited(signal);
    CHECK(result.samples[2400] == Near{1, 1e-6});
    CHECK(result.samples[2401] == Near{0.05, 1e-6});
    CHECK(result.samples[2399] == Near{0.05, 0.005});
}

TEST_CASE_FIXTURE(Studio, "the output is limited unless that is switched off")
{
    const std::string loud = waitingSound("steady.wav", ambient, "loop TRUE gain 6");
    CHECK(render(loud, 0.1).peak() == Near{1, 1e-6});
    settings.mix.hasLimiter = false;
    CHECK(render(loud, 0.1).peak() == 3);
}

TEST_SUITE_END();

} // namespace scenesound::core::test
