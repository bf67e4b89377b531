#pragma once

#include "renderer/dsp/fft.h"

namespace scenesound::core {

/// The spectrum of minimum phase whose magnitude has this natural logarithm in each bin of `fft`.
Spectrum minimumPhaseSpectrum(const Eigen::ArrayXf& logMagnitude, Fft& fft);

/// 1, and then half a cosine down to 0 over the last `fading` of `length` samples.
Eigen::ArrayXf fadeOutWindow(Eigen::Index length, Eigen::Index fading);

} // namespace scenesound::core
