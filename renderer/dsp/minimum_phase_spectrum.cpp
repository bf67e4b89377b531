#include "renderer/dsp/minimum_phase_spectrum.h"

#include <numbers>

namespace scenesound::core {

/// By folding the real cepstrum onto its causal half.
Spectrum minimumPhaseSpectrum(const Eigen::ArrayXf& logMagnitude, Fft& fft)
{
    Eigen::ArrayXf cepstrum = fft.inverse(logMagnitude.cast<std::complex<float>>());
    cepstrum.segment(1, fft.bins() - 2) *= 2;
    const Eigen::ArrayXf phase = fft.forward(cepstrum.head(fft.bins())).imag();

    const Eigen::ArrayXf magnitude = logMagnitude.exp();
    Spectrum spectrum(fft.bins());
    spectrum.real() = magnitude * phase.cos();
    spectrum.imag() = magnitude * phase.sin();
    return spectrum;
}

Eigen::ArrayXf fadeOutWindow(Eigen::Index length, Eigen::Index fading)
{
    Eigen::ArrayXf window = Eigen::ArrayXf::Ones(length);
    const Eigen::ArrayXf angles =
        Eigen::ArrayXf::LinSpaced(fading + 1, 0, std::numbers::pi_v<float>);
    window.tail(fading) = (1 + angles.head(fading).cos()) / 2;
    return window;
}

} // namespace scenesound::core
