#pragma once

namespace scenesound::core {

/// Keeps a scene that a host steps by its own clock just ahead of an audio thread that runs by
/// another. The two drift apart, and either may stall. All is in seconds.
///
/// While the lead is about right, a step takes as long in the sound as in the scene, so events keep
/// their exact spacing. Otherwise steps are stretched or shortened: gently, or at once after a
/// stall.
class Pace {
public:
    /// Notes a step of the host. `burst` is how much the audio thread takes at once.
    void observe(double interval, double burst);

    /// How far the last step should be ahead of what has been mixed, so that no plan is late.
    [[nodiscard]] double wantedLead() const { return wantedLead_; }

    /// How long a step is to take in the sound, given the lead that there is before it.
    double stretch(double interval, double lead);

    /// The same while the audio thread has not begun, and will take `headStart` when it does.
    [[nodiscard]] double stretchBeforeStart(double interval, double lead, double headStart) const;

private:
    double usualInterval_ = 0;
    double wantedLead_ = 0;
    double toleratedShortfall_ = 0;
    double shortfall_ = 0; ///< Of the lead, smoothed.
};

} // namespace scenesound::core
