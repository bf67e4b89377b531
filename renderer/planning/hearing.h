#pragma once

#include "renderer/planning/planning.h"
#include "renderer/sound_tree/playback_log.h"

namespace scenesound::core {

/// One run of a clip as it is heard from one emitter. It has a voice only while it is audible;
/// otherwise it merely keeps time. Times are those of emission.
class Hearing {
public:
    /// A run that began before the last step is joined part-way.
    Hearing(const Run& run, const Steps& steps);

    [[nodiscard]] std::uint64_t runId() const { return runId_; }
    [[nodiscard]] double opensAt() const { return opensAt_; }

    /// The first step that saw the run. What changed along with its start holds from its start.
    [[nodiscard]] double firstStep() const { return firstStep_; }

    /// The last moment at which its start or its pitch makes a difference.
    [[nodiscard]] double lastChange() const
    {
        return std::max(firstStep_, newestClock().startTime);
    }

    /// When it is over, or `never` while that is not known.
    [[nodiscard]] double endsAt() const { return std::min(closedAt_, runsOutAt_); }

    /// Whether it was closed for a reason other than its run's own end.
    [[nodiscard]] bool isAbandoned() const { return isAbandoned_; }

    [[nodiscard]] bool hasVoice() const { return voice_ != nullptr; }

    /// Of its voice, at the end of the last planned block.
    [[nodiscard]] double delay() const { return delay_; }

    [[nodiscard]] bool isComputed() const { return isComputed_; }

    /// Whether a run was over before a hearing that begins in this step could have had any of it.
    static bool isMissed(const Run& run, const Steps& steps);

    /// Takes news of its run's pitch and end. If that is no longer among these, it has not ended:
    /// the Sound has taken another source.
    void follow(std::span<const Run> runs, const Steps& steps);

    /// Fades out by `time`, though the run goes on.
    void abandon(double time);

    /// A hearing of the same run that fades in from `time` on, and has no voice yet.
    /// `extraDelay` is how much longer its way is.
    [[nodiscard]] Hearing continuedFrom(double time, double extraDelay) const;

    /// Until it has a voice: the delay at which it follows on from that of the hearing before it.
    [[nodiscard]] std::optional<double> inheritedDelay() const { return inheritedDelay_; }

    /// Takes up the changes of pitch that were made before `time`.
    void followPitch(double time, BlockPlan& plan)
    {
        if (const auto clock = takeClock(time); clock && voice_ != nullptr) {
            plan.clocks.emplace_back(voice_, *clock);
        }
    }

    /// What it plays, for those who run the stages themselves: without a program's, and with them.
    [[nodiscard]] ChainSetup chainSetup(std::size_t channel) const;
    [[nodiscard]] ChainSetup chainSetup(std::size_t channel, std::string_view soundName,
                                        std::uint64_t soundId, const MixSettings& settings) const;
    [[nodiscard]] VoiceEnding ending() const { return {closedAt_, endFrame_}; }

    /// The clock that holds from the last change of pitch before `time`, if that is a new one.
    std::optional<MediaClock> takeClock(double time);

    /// Plans a block of its voice, which it starts if there is none.
    void sound(const VoiceState& state, const EmitterIdentity& emitter, PlannedBlock& block);

    /// The same for a voice among the scene's shapes.
    void sound(const VoiceState& state, const AcousticState& acoustics, const AcousticSetup& setup,
               const EmitterIdentity& emitter, PlannedBlock& block);

    /// Lets its voice go, if it has one.
    void silence(BlockPlan& plan);

    /// Whether all of it has been heard by the time that a block with this delay starts.
    [[nodiscard]] bool isOver(double blockStart, double delay) const;

private:
    [[nodiscard]] const MediaClock& newestClock() const
    {
        return laterClocks_.empty() ? clock_ : laterClocks_.back();
    }

    void update(const Run& run, const Steps& steps);
    void startVoice(const VoiceState& state, const AcousticSetup* acoustics,
                    const EmitterIdentity& emitter, PlannedBlock& block);

    std::uint64_t runId_;
    std::shared_ptr<Clip> clip_;
    Direction direction_;
    MediaClock clock_;
    std::vector<MediaClock> laterClocks_; ///< Changes of pitch that are still on their way.

    double opensAt_;
    double firstStep_;
    double closedAt_ = never;
    double runsOutAt_ = never;
    std::int64_t endFrame_ = 0;
    bool keepsAttack_;
    bool isComputed_;
    bool isAbandoned_ = false;

    Voice* voice_ = nullptr; ///< Only to name it in plans; it is the audio thread's.
    std::size_t lane_ = 0;
    double delay_ = 0;
    std::optional<double> inheritedDelay_;
    double closingDelay_ = 0; ///< See `sound`.
    bool hasNewEnding_ = true;
};

} // namespace scenesound::core
