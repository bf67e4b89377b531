#pragma once

#include "renderer/dsp/bands.h"

#include <array>

namespace scenesound::core {

/// Splits a signal into its bands, by Linkwitz-Riley crossovers of fourth order. Each band passes
/// every crossover, as a high-pass, a low-pass or an all-pass. So all are in phase, and their sum
/// has a flat magnitude.
class BandSplitter {
public:
    explicit BandSplitter(double rate);

    /// Audio thread.
    Bands next(float sample) noexcept;

private:
    /// A Butterworth section in the form of StateVariableFilter, with a mix for each band.
    struct Section {
        Bands direct;
        Bands band;
        Bands low;
        Bands bandState = Bands::Zero();
        Bands lowState = Bands::Zero();
        float warped = 0;
        float feedback = 0;
    };

    std::array<Section, std::size_t{2} * (bandCount - 1)> sections_;
};

} // namespace scenesound::core
