#pragma once

#include "renderer/dsp/bands.h"
#include "renderer/impulse/decay_curve.h"

#include <array>

namespace scenesound::core {

/// The figures of ISO 3382-1 for one octave. One that the response does not show is left out.
struct RoomFigures {
    /// RT60, in seconds: from the decay between -5 and -35 dB (T30), or else -5 and -25 dB (T20).
    std::optional<double> reverberationTime;
    bool isFromT20 = false;

    /// EDT, in seconds: the same from the first 10 dB.
    std::optional<double> earlyDecayTime;

    /// C80, in decibels: the energy of the first 80 ms over all that follows.
    std::optional<double> clarity;

    /// In decibels: all of the energy over that of the click.
    std::optional<double> level;
};

struct RoomMeasures {
    /// In seconds: where the response first comes within 20 dB of its peak. All other times count
    /// from there. A silent response has none, and no figures.
    std::optional<double> onset;

    /// For the octaves of `bandCentres()`. Those that the rate cannot hold stay empty.
    std::array<RoomFigures, bandCount> bands;
    std::array<DecayCurve, bandCount> decays;

    /// The means of 500 Hz and 1 kHz.
    RoomFigures midBand;
};

/// Measures the response to a click of height 1. The channels are of one length, and their energies
/// are summed.
RoomMeasures measureRoom(std::span<const std::vector<float>> channels, double rate);

/// The energy of each frame, summed over the channels.
std::vector<double> energiesOf(std::span<const std::vector<float>> channels);

/// The frequency by which an octave goes, in hertz: 63, 125, 250 and so on.
int nominalCentreOf(std::size_t band);

} // namespace scenesound::core
