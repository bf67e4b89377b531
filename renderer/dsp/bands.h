#pragma once

#include <Eigen/Core>

namespace scenesound::core {

inline constexpr int bandCount = 8;

/// A value for each octave, from 63 Hz to 8 kHz.
using Bands = Eigen::Array<float, bandCount, 1>;

/// The middle of each, in hertz.
inline Bands bandCentres()
{
    return {62.5F, 125, 250, 500, 1000, 2000, 4000, 8000};
}

/// One value that stands for all, as is usual in room acoustics: the mean of 500 Hz and 1 kHz.
inline float midBand(const Bands& values)
{
    return (values[3] + values[4]) / 2;
}

} // namespace scenesound::core
