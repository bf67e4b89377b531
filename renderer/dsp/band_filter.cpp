#include "renderer/dsp/band_filter.h"

#include "renderer/dsp/linear_algebra.h"
#include "renderer/dsp/minimum_phase_spectrum.h"

#include <bit>
#include <numbers>

namespace scenesound::core {
namespace {

constexpr int lowPassCount = bandCount - 1;

/// 1 at the band's middle, falling to 0 at its neighbours' on a scale of octaves. The outer bands
/// hold on beyond their middles.
Eigen::ArrayXf hatOfBand(int band, Eigen::Index bins, double rate)
{
    const Eigen::ArrayXf frequencies =
        Eigen::ArrayXf::LinSpaced(bins, 0, static_cast<float>(rate / 2));
    const Eigen::ArrayXf octaves =
        (frequencies / bandCentres()[0]).max(1).log2().min(bandCount - 1);
    return (1 - (octaves - static_cast<float>(band)).abs()).max(0);
}

} // namespace

BandFilterDesign::BandFilterDesign(double rate)
{
    const Bands edges = bandCentres() * std::numbers::sqrt2_v<float>;
    poles_ = (edges * static_cast<float>(-2 * std::numbers::pi / rate)).exp();
    poles_[lowPassCount] = 0;

    // From half an octave below the lowest band to the top of hearing, or of the rate.
    Fft fft(std::bit_ceil(static_cast<std::size_t>(rate / 4)));
    const double binsPerHertz = static_cast<double>(fft.length()) / rate;
    const double lowest = edges[0] / 2;
    const double highest = std::min(13500.0, 0.48 * rate);
    std::array<Eigen::Index, pointCount> bins{};
    Eigen::MatrixXd basis(2 * pointCount, bandCount);
    for (int point = 0; point < pointCount; ++point) {
        const double frequency = lowest * std::pow(highest / lowest, point / (pointCount - 1.0));
        const Eigen::Index bin = std::lround(frequency * binsPerHertz);
        bins.at(static_cast<std::size_t>(point)) = bin;

        const std::complex<double> delay =
            std::polar(1.0, -2 * std::numbers::pi * static_cast<double>(bin) / binsPerHertz / rate);
        for (int index = 0; index < bandCount; ++index) {
            const double pole = poles_[index];
            const std::complex<double> response = (1 - pole) / (1.0 - pole * delay);
            basis(point, index) = response.real();
            basis(pointCount + point, index) = response.imag();
        }
    }
    fit_ = pseudoInverse(basis.transpose()).transpose().cast<float>();

    for (int band = 0; band < bandCount; ++band) {
        const Spectrum spectrum = minimumPhaseSpectrum(hatOfBand(band, fft.bins(), rate), fft);
        for (int point = 0; point < pointCount; ++point) {
            const std::complex<float> logarithm =
                std::log(spectrum[bins.at(static_cast<std::size_t>(point))]);
            logResponse_(point, band) = logarithm.real();
            logResponse_(pointCount + point, band) = logarithm.imag();
        }
    }
}

BandWeights BandFilterDesign::weightsFor(const Bands& gains) const
{
    const float strongest = gains.maxCoeff();
    if (gains.minCoeff() >= strongest * 0.9999F) {
        BandWeights plain = BandWeights::Zero();
        plain[lowPassCount] = strongest;
        return plain;
    }

    const Bands logarithms = (gains / strongest).max(0.01F).log();
    const Eigen::Array<float, 2 * pointCount, 1> polar =
        logResponse_.lazyProduct(logarithms.matrix());
    const Eigen::Array<float, pointCount, 1> magnitudes =
        strongest * polar.head<pointCount>().exp();

    Eigen::Matrix<float, 2 * pointCount, 1> response;
    response.head<pointCount>() = magnitudes * polar.tail<pointCount>().cos();
    response.tail<pointCount>() = magnitudes * polar.tail<pointCount>().sin();
    return fit_.lazyProduct(response);
}

BandFilter::Pace::Pace(const BandFilterDesign& design, double blockDuration)
    : poles(design.poles()), glide(static_cast<float>(-std::expm1(-blockDuration / glideTime)))
{
}

void BandFilter::settle() noexcept
{
    weights_ = target_;
    states_.setZero();
}

void BandFilter::process(std::span<float> samples, const Pace& pace) noexcept
{
    constexpr float asGoodAsThere = 1e-5F;
    BandWeights weights = weights_;
    const BandWeights way = target_ - weights;
    weights_ =
        way.abs().maxCoeff() < asGoodAsThere ? target_ : BandWeights(weights + pace.glide * way);
    const BandWeights step = (weights_ - weights) / static_cast<float>(samples.size());

    // The low-passes fade in from no weight, so they can rest until they are needed.
    if ((weights.head<lowPassCount>() == 0).all() && (step.head<lowPassCount>() == 0).all()) {
        for (int frame = 0; frame < static_cast<int>(samples.size()); ++frame) {
            samples.data()[frame] *=
                weights[lowPassCount] + static_cast<float>(frame) * step[lowPassCount];
        }
        states_.setZero();
        return;
    }

    const BandWeights poles = pace.poles;
    const BandWeights intake = 1 - poles;
    BandWeights states = states_;
    for (float& sample : samples) {
        states = poles * states + intake * sample;
        sample = (weights * states).sum();
        weights += step;
    }
    states_ = states;
}

} // namespace scenesound::core
