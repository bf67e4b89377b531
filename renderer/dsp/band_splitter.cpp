#include "renderer/dsp/band_splitter.h"

#include <numbers>

namespace scenesound::core {

BandSplitter::BandSplitter(double rate)
{
    constexpr float damping = std::numbers::sqrt2_v<float>;

    for (int index = 0; Section & section : sections_) {
        const int crossover = index / 2;
        const bool isFirstOfPair = index++ % 2 == 0;
        const double frequency =
            std::min(bandCentres()[crossover] * std::numbers::sqrt2, 0.47 * rate);
        section.warped = static_cast<float>(std::tan(std::numbers::pi * frequency / rate));
        section.feedback = 1 / (1 + section.warped * (section.warped + damping));

        // Bands above the crossover take its high-pass.
        section.direct.setOnes();
        section.band.setConstant(-damping);
        section.low.setConstant(-1);

        section.direct[crossover] = 0;
        section.band[crossover] = 0;
        section.low[crossover] = 1;

        // The sum of the two is one all-pass section, which the bands further down take.
        section.band.head(crossover).setConstant(isFirstOfPair ? -2 * damping : 0);
        section.low.head(crossover).setZero();
    }
}

Bands BandSplitter::next(float sample) noexcept
{
    Bands signal = Bands::Constant(sample);
    for (Section& section : sections_) {
        const Bands band =
            section.feedback * (section.bandState + section.warped * (signal - section.lowState));
        const Bands low = section.lowState + section.warped * band;
        section.bandState = 2 * band - section.bandState;
        section.lowState = 2 * low - section.lowState;
        signal = section.direct * signal + section.band * band + section.low * low;
    }
    return signal;
}

} // namespace scenesound::core
