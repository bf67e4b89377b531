// This file needs no more of the library than the kernels and the resamplers, so that .ci/arm64 can
// compile it for another processor.

#include "renderer/dsp/kernels.h"
#include "tests/support/signal.h"

#include <doctest/doctest.h>
#include <hwy/targets.h>

#include <string>

namespace scenesound::core::test {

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

} // namespace

TEST_CASE("a processor with vectors gets vector kernels, which on arm64 are NEON's even beside SVE")
{
    const std::string name = kernels().name;
    CAPTURE(name);
#if defined(__aarch64__)
    CHECK(name.starts_with("NEON"));
#elif defined(__x86_64__)
    CHECK((name.starts_with("AVX") || !__builtin_cpu_supports("avx2")));
#endif
}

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

} // namespace scenesound::core::test
