#include "tests/conference/intelligibility.h"

#include "tests/support/background.h"
#include "tests/support/scratch_directory.h"
#include "tests/support/wave_file.h"

#include <unsupported/Eigen/FFT>

#include <algorithm>
#include <bit>
#include <map>
#include <numbers>

namespace scenesound::core::test {

namespace {

using Series = Eigen::ArrayXd;

constexpr long stoiRate = 10000;
constexpr long stoiFrame = 256;
constexpr long stoiHop = stoiFrame / 2;

Signal madeByFfmpeg(const std::string& input, int rate)
{
    const ScratchDirectory scratch;
    BackgroundProcess("ffmpeg -nostdin -v error " + input + " -ar " + std::to_string(rate) +
                      " -c:a pcm_f32le " + (scratch / "made.wav").string())
        .wait();
    return decodeWave(readFile(scratch / "made.wav")).at(0);
}

/// With silence where the signal has none.
Series pieceOf(const Signal& signal, long first, long length)
{
    Series piece = Series::Zero(length);
    for (long index = std::max(-first, 0L);
         index < std::min(length, std::ssize(signal.samples) - first); ++index) {
        piece[index] = signal.samples[static_cast<std::size_t>(first + index)];
    }
    return piece;
}

std::vector<std::complex<double>> transformOf(const Series& series, std::size_t size)
{
    static Eigen::FFT<double> fft;
    std::vector<double> padded(series.begin(), series.end());
    padded.resize(size);
    std::vector<std::complex<double>> spectrum;
    fft.fwd(spectrum, padded);
    return spectrum;
}

/// The peak of the cross-correlation.
long placeWithin(const Series& whole, const Series& part)
{
    const std::size_t size = std::bit_ceil(static_cast<std::size_t>(whole.size()));
    std::vector<std::complex<double>> product = transformOf(whole, size);
    std::ranges::transform(product, transformOf(part, size), product.begin(),
                           [](auto first, auto second) { return first * std::conj(second); });

    std::vector<double> correlation;
    Eigen::FFT<double>().inv(correlation, product);
    correlation.resize(static_cast<std::size_t>(whole.size() - part.size() + 1));
    return std::ranges::max_element(correlation, {}, [](double value) { return std::abs(value); }) -
           correlation.begin();
}

Series alignedWith(const Signal& clean, const Signal& heard)
{
    constexpr long reach = stoiRate * 3 / 10;

    const long length = std::ssize(clean.samples);
    const long start = placeWithin(pieceOf(heard, 0, std::ssize(heard.samples) + stoiRate),
                                   pieceOf(clean, 0, length));
    Series aligned(length);
    for (long first = 0; first + stoiRate <= length; first += stoiRate) {
        const long count = first + 2 * stoiRate > length ? length - first : stoiRate;
        const Series nearby = pieceOf(heard, start + first - reach, count + 2 * reach);
        aligned.segment(first, count) =
            nearby.segment(placeWithin(nearby, pieceOf(clean, first, count)), count);
    }
    return aligned;
}

Series stoiWindow()
{
    return 0.5 - 0.5 * (Series::LinSpaced(stoiFrame, 1, stoiFrame) * 2 * std::numbers::pi /
                        (stoiFrame + 1))
                           .cos();
}

/// Without the frames in which the clean speech is 40 dB under its loudest.
Series withoutPauses(const Series& signal, const Series& clean)
{
    const Series window = stoiWindow();
    Series levels((clean.size() - stoiFrame) / stoiHop + 1);
    for (long frame = 0; frame < levels.size(); ++frame) {
        levels[frame] = (clean.segment(frame * stoiHop, stoiFrame) * window).matrix().norm();
    }

    Series kept = Series::Zero(signal.size());
    long end = 0;
    for (long frame = 0; frame < levels.size(); ++frame) {
        if (levels[frame] > levels.maxCoeff() / 100) {
            kept.segment(end, stoiFrame) += signal.segment(frame * stoiHop, stoiFrame) * window;
            end += stoiHop;
        }
    }
    return kept.head(end + stoiHop);
}

/// A row for each frame, and a column for each of 15 thirds of an octave from 150 Hz on.
Eigen::ArrayXXd bandEnvelopesOf(const Series& signal)
{
    const auto edge = [](double band) {
        return static_cast<std::size_t>(
            std::lround(150 * std::pow(2, band / 3) * 2 * stoiFrame / stoiRate));
    };

    const Series window = stoiWindow();
    Eigen::ArrayXXd powers = Eigen::ArrayXXd::Zero((signal.size() - stoiFrame) / stoiHop + 1, 15);
    for (long frame = 0; frame < powers.rows(); ++frame) {
        const auto spectrum =
            transformOf(signal.segment(frame * stoiHop, stoiFrame) * window, 2 * stoiFrame);
        for (int band = 0; band < powers.cols(); ++band) {
            for (std::size_t bin = edge(band - 0.5); bin < edge(band + 0.5); ++bin) {
                powers(frame, band) += std::norm(spectrum[bin]);
            }
        }
    }
    return powers.sqrt();
}

/// After the heard envelope is scaled to the clean one, and held within 15 dB of distortion.
double likenessOfEnvelopes(const Series& clean, const Series& heard)
{
    const auto centred = [](const Series& series) {
        return (series - series.mean()).matrix().normalized().eval();
    };
    const Series scaled = heard.matrix().normalized().array() * clean.matrix().norm();
    return centred(clean).dot(centred(scaled.min(clean * (1 + std::pow(10, 15.0 / 20)))));
}

} // namespace

Signal spokenText(int rate)
{
    static const Signal speech = madeByFfmpeg(
        "-f lavfi -i 'flite=voice=slt:text=The northern line is closed for repairs until six. "
        "Please send two trucks to the old bridge. We will wait by the gate and call you when "
        "they arrive.'",
        16000);
    static std::map<int, Signal> atRates{{16000, speech}};
    if (!atRates.contains(rate)) {
        atRates[rate] = resampled(speech, rate);
    }
    return atRates[rate];
}

Signal resampled(const Signal& signal, int rate)
{
    ScratchDirectory scratch;
    return madeByFfmpeg("-i " + scratch.writeWave("given.wav", {signal}).string(), rate);
}

double intelligibility(const Signal& clean, const Signal& heard)
{
    constexpr long segment = 30;

    const Series reference = pieceOf(clean, 0, std::ssize(clean.samples));
    const Eigen::ArrayXXd wanted = bandEnvelopesOf(withoutPauses(reference, reference));
    const Eigen::ArrayXXd found =
        bandEnvelopesOf(withoutPauses(alignedWith(clean, heard), reference));

    Eigen::ArrayXXd scores(wanted.rows() - segment + 1, wanted.cols());
    for (long band = 0; band < scores.cols(); ++band) {
        for (long first = 0; first < scores.rows(); ++first) {
            scores(first, band) = likenessOfEnvelopes(wanted.col(band).segment(first, segment),
                                                      found.col(band).segment(first, segment));
        }
    }
    return scores.mean();
}

} // namespace scenesound::core::test
