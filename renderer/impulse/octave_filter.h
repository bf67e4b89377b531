#pragma once

#include "renderer/dsp/state_variable_filter.h"

#include <array>
#include <vector>

namespace scenesound::core {

/// A Butterworth band-pass of sixth order, an octave wide, that runs backwards in time. Its own
/// ringing then comes before a sound, and cannot lengthen the decay that follows.
class OctaveFilter {
public:
    /// Whether the whole octave round `centre` lies under half the rate.
    [[nodiscard]] static bool fits(double centre, double rate);

    /// Both are in hertz, and must fit.
    OctaveFilter(double centre, double rate);

    /// In hertz.
    [[nodiscard]] double bandwidth() const { return bandwidth_; }

    /// By how many frames a result is longer than its signal: the ringing, which comes first.
    [[nodiscard]] std::size_t ringing() const { return ringing_; }

    /// Where the first frame of a signal lies in the result, for a sound in the middle of the band.
    [[nodiscard]] std::size_t origin() const { return ringing_ - groupDelay_; }

    [[nodiscard]] std::vector<float> apply(std::span<const float> signal) const;

private:
    double bandwidth_;
    std::size_t ringing_;
    std::size_t groupDelay_;
    std::array<StateVariableFilter::Tuning, 3> sections_;
};

} // namespace scenesound::core
