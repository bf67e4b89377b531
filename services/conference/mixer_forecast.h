#pragma once

#include <optional>

namespace scenesound::core {

/// Foresees how far the mixer will come before a thread that writes for it looks again. A device
/// takes its blocks in bursts, and to write a burst ahead at all times would add that much delay.
/// All is in seconds.
class MixerForecast {
public:
    /// `time` is on any steady clock, and `mixed` on the MixClock.
    double nextAdvance(double time, double mixed);

    /// How far ahead of the mixer that is on average.
    [[nodiscard]] double lead() const { return lead_; }

private:
    struct Look {
        double time = 0;
        double mixed = 0;
    };

    /// The most of a spell of looks: that the mixer has moved on since the look before, and that it
    /// has been ahead of that look's time.
    struct Peaks {
        double advance = 0;
        double offset = 0;
    };

    std::optional<Look> last_;
    double spellStart_ = 0;
    Peaks present_;
    Peaks former_;
    double lead_ = 0;
};

} // namespace scenesound::core
