#pragma once

#include "renderer/dsp/fft.h"
#include "renderer/dsp/quantum.h"

#include <span>

namespace scenesound::core {

/// One period of a wave, with ever fewer harmonics for ever higher pitches, so that none passes
/// half the rate. Up to 0.85 of that, all are there in full. It does not change once it is made.
///
/// Periods are read as cubic B-splines. With 16 points to a cycle of the highest harmonic, their
/// images lie 94 dB down; their droop is made up for beforehand.
class WaveTable {
public:
    static constexpr std::size_t mostHarmonics = 1024;

    /// Entry n is the weight of cos(2 pi n phase), less i times that of the sine. The 0th is
    /// unused. The wave is scaled to a peak of 1.
    explicit WaveTable(const Spectrum& harmonics);

    /// Fills a quantum. The phase is in cycles, and the frequency in cycles a frame.
    void read(double phase, Sweep frequency, std::span<float> output) const noexcept;

private:
    struct Period {
        double harmonics = 0;
        std::vector<float> points; ///< With the last one before them, and the first two after.

        [[nodiscard]] float at(double phase) const noexcept;
    };

    std::vector<Period> periods_; ///< The first has no harmonics.
};

} // namespace scenesound::core
