#include "renderer/headphones/bed_filters.h"

#include "renderer/dsp/linear_algebra.h"
#include "renderer/dsp/minimum_phase_spectrum.h"
#include "renderer/spatial/harmonics.h"
#include "renderer/spatial/sphere_mesh.h"

#include <bit>
#include <numbers>

namespace scenesound::core {
namespace {

/// In hertz: each order follows the phase round a head this much further up.
constexpr double phaseBandPerOrder = 600;

/// In degrees.
constexpr double fittedSpacing = 10;

/// What a delay does to each further bin of a transform. Both are in frames.
std::complex<float> turnPerBin(double delay, std::size_t transformLength)
{
    return std::polar(1.0F, static_cast<float>(-2 * std::numbers::pi * delay /
                                               static_cast<double>(transformLength)));
}

} // namespace

BedDesign::BedDesign(const Head& head, double rate)
    : rate_(rate), taps_(Head::latency + head.longestDelay() + head.taps()),
      transformLength_(std::bit_ceil(2 * taps_))
{
    const Directions directions = evenDirections(fittedSpacing);
    Fft fft(transformLength_);
    harmonics_.resize(std::ssize(directions), AllHarmonics::RowsAtCompileTime);
    spectra_.fill(Eigen::MatrixXcf(directions.size(), fft.bins()));

    std::vector<float> response(head.responseSize());
    for (Eigen::Index row = 0; row < harmonics_.rows(); ++row) {
        const Eigen::Vector3f direction = directions[static_cast<std::size_t>(row)].cast<float>();
        harmonics_.row(row) = allHarmonicsOf(direction);
        head.respond(direction, response);

        for (std::size_t ear = 0; ear < 2; ++ear) {
            const std::span<const float> taps = head.tapsIn(response, ear);
            const double delay = Head::latency + double{response[head.delayIndex(ear)]};
            meanDelay_ += delay / static_cast<double>(2 * directions.size());

            Spectrum spectrum =
                fft.forward(Eigen::Map<const Eigen::ArrayXf>(taps.data(), std::ssize(taps)));
            const std::complex<double> turn = turnPerBin(delay, transformLength_);
            std::complex<double> phase = 1;
            for (std::complex<float>& bin : spectrum) {
                bin *= std::complex<float>(phase);
                phase *= turn;
            }
            spectra_.at(ear).row(row) = spectrum;
        }
    }
}

std::vector<FilterPath> BedDesign::filters(std::size_t order) const
{
    Fft fft(transformLength_);
    const auto length = static_cast<Eigen::Index>(taps_);
    const Eigen::ArrayXf window = fadeOutWindow(length, length / 8);

    std::vector<FilterPath> paths;
    for (std::size_t ear = 0; ear < 2; ++ear) {
        const Eigen::MatrixXcf fitted = fit(spectra_.at(ear), order);
        for (Eigen::Index harmonic = 0; harmonic < fitted.rows(); ++harmonic) {
            const Eigen::ArrayXf taps = fft.inverse(fitted.row(harmonic)).head(length) * window;
            paths.push_back(
                {static_cast<std::size_t>(harmonic), ear, 0, {taps.begin(), taps.end()}});
        }
    }
    return paths;
}

Eigen::MatrixXcf BedDesign::fit(const Eigen::MatrixXcf& spectra, std::size_t order) const
{
    const auto count = static_cast<Eigen::Index>(harmonicCount(order));
    const Eigen::MatrixXf synthesis = harmonics_.leftCols(count);
    const Eigen::MatrixXf analysis =
        pseudoInverse(synthesis.transpose().cast<double>()).cast<float>();
    const double lastPhaseBin =
        phaseBandPerOrder * static_cast<double>(order * transformLength_) / rate_;
    const std::complex<float> turn = turnPerBin(meanDelay_, transformLength_);

    // Real and imaginary parts are the two columns, since the harmonics are real.
    Eigen::ArrayX2f wanted(spectra.rows(), 2);
    Eigen::ArrayX2f reached(spectra.rows(), 2);
    Eigen::MatrixXcf fitted(count, spectra.cols());

    for (Eigen::Index bin = 0; bin < spectra.cols(); ++bin) {
        wanted.col(0) = spectra.col(bin).real();
        wanted.col(1) = spectra.col(bin).imag();

        // Each direction takes the phase that it reached a bin earlier, carried on by a delay.
        if (static_cast<double>(bin) > lastPhaseBin) {
            const Eigen::ArrayXf scale =
                (wanted.square().rowwise().sum() / (reached.square().rowwise().sum() + 1e-20F))
                    .sqrt();
            wanted.col(0) = scale * (turn.real() * reached.col(0) - turn.imag() * reached.col(1));
            wanted.col(1) = scale * (turn.real() * reached.col(1) + turn.imag() * reached.col(0));
        }

        Eigen::MatrixX2f weights = analysis.transpose().lazyProduct(wanted.matrix());
        reached = synthesis.lazyProduct(weights);

        // A fit loses the power that it cannot follow. A crowd of voices should keep its level.
        weights *= std::sqrt(wanted.square().sum() / (reached.square().sum() + 1e-20F));
        fitted.col(bin).real() = weights.col(0);
        fitted.col(bin).imag() = weights.col(1);
    }
    return fitted;
}

} // namespace scenesound::core
