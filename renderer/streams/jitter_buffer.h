#pragma once

#include "renderer/media/live_clip.h"
#include "renderer/streams/drift_resampler.h"

#include <array>

namespace scenesound::core {

/// Lays sound that arrives unevenly, and by another machine's clock, into a LiveClip. It is played
/// a fixed depth behind the earliest arrivals, which mark the live edge. What comes later than that
/// is dropped, so the delay does not grow with an outage.
///
/// For the thread that writes the clip. All times are seconds.
class JitterBuffer {
public:
    static constexpr double mostDepth = 5;

    /// The clip must outlive it, and has as many channels as the input.
    JitterBuffer(LiveClip& clip, int inputRate, double depth);

    /// Takes samples that have just arrived. `mediaTime` is that of the first, by the sender's
    /// clock and from any origin. Without one they follow the last.
    void receive(std::span<const float> interleaved, std::optional<double> mediaTime = {});

    /// What comes next has nothing to do with what has come, as after a new connection.
    void restart() { offset_.reset(); }

    /// It grows if the sound is late again and again.
    [[nodiscard]] double depth() const { return depth_; }

    /// How often it has dropped sound for being late.
    [[nodiscard]] std::size_t lateSpells() const { return lateSpells_; }

private:
    /// The least of the transits of the last seconds. A transit is an arrival less its media time.
    class LiveEdge {
    public:
        void reset(double now, double transit);
        void observe(double now, double transit);
        [[nodiscard]] double transit() const { return std::min(least_[0], least_[1]); }

    private:
        std::array<double, 2> least_{};
        double periodStart_ = 0;
    };

    /// A run of arrivals that are all too late.
    struct LateSpell {
        double worstTransit;
        double checkedAt;
        double checkedTransit;
    };

    void anchor(double now, double transit);

    /// Whether late sound will stay late, since its sender is not catching up.
    bool staysLate(double now, double transit);

    /// Returns whether the depth has grown.
    bool endLateSpell(double now);

    void write(std::span<const float> interleaved, double mediaTime, double duration);

    LiveClip& clip_;
    DriftResampler resampler_;
    double inputRate_;
    double depth_;

    std::optional<double> offset_; ///< When sound is played, less its media time.
    LiveEdge edge_;
    double nextMediaTime_ = 0;
    double anchoredAt_ = 0;
    double firstPlayTime_ = 0; ///< Since the last anchoring.
    bool isBroken_ = true;     ///< Whether the next samples do not follow those in the clip.
    double speed_ = 1;

    std::optional<LateSpell> lateSpell_;
    std::optional<double> lastJitterAt_;
    std::size_t lateSpells_ = 0;
};

} // namespace scenesound::core
