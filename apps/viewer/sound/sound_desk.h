#pragma once

#include "apps/viewer/overlays/sound_history.h"
#include "apps/viewer/sound/meters.h"
#include "apps/viewer/sound/recorder.h"
#include "apps/viewer/view_options.h"

#include <set>

namespace scenesound::core::view {

/// The user's controls over an engine's sound, and the readings beside them. What the engine
/// refuses becomes a notice.
class SoundDesk {
public:
    /// The engine must have a device, and the meters' stages.
    SoundDesk(scenesound::Engine& engine, SoundMeters& meters, const ViewOptions& options,
              Notices& notices);
    SoundDesk(const SoundDesk&) = delete;
    SoundDesk& operator=(const SoundDesk&) = delete;
    ~SoundDesk() = default;

    /// To be called after each step. Unless they `areShown`, sounds are not asked after.
    void update(double interval, bool areShown);

    /// To be called when the engine has loaded another world.
    void forgetSounds();

    [[nodiscard]] const std::vector<SoundStatus>& sounds() const { return sounds_; }
    [[nodiscard]] const std::vector<SoundPath>& paths() const { return paths_; }
    [[nodiscard]] const SoundHistory& history() const { return history_; }
    [[nodiscard]] float levelOf(std::uint64_t id) const { return meters_.levelOf(id); }
    [[nodiscard]] const std::vector<Meter>& outputMeters() const { return outputMeters_; }
    [[nodiscard]] const OutputChannels& channels() const { return channels_; }

    // While any sound is soloed, only those are heard.

    [[nodiscard]] bool isMuted(std::uint64_t id) const { return muted_.contains(id); }
    [[nodiscard]] bool isSoloed(std::uint64_t id) const { return soloed_.contains(id); }
    void toggleMute(std::uint64_t id);
    void toggleSolo(std::uint64_t id);

    /// The muted and the soloed, each with its id and its name: what tells it again after a reload.
    struct Mutes {
        std::set<std::pair<std::uint64_t, std::string>> muted;
        std::set<std::pair<std::uint64_t, std::string>> soloed;
    };

    [[nodiscard]] Mutes mutes() const;
    void restore(const Mutes& mutes);

    /// In decibels.
    static constexpr float leastVolume = -60;
    static constexpr float mostVolume = 24;
    [[nodiscard]] float volume() const { return volume_; }
    void setVolume(float decibels);

    [[nodiscard]] bool isAllMuted() const { return isAllMuted_; }
    void toggleAllMuted();

    /// The named ones, and the file that the command was given.
    [[nodiscard]] const std::vector<std::string>& layouts() const { return layouts_; }
    [[nodiscard]] const std::string& layout() const { return layout_; }
    void setLayout(const std::string& name);

    [[nodiscard]] const Propagation& propagation() const { return propagation_; }
    void setTravel(const Propagation& next);

    [[nodiscard]] bool hasTracker() const { return hasTracker_; }
    void recentre();

    [[nodiscard]] bool hasSoundtracks() const { return !soundtracks_.empty(); }

    /// After the last comes none, and then the first again.
    void playNextSoundtrack();

    [[nodiscard]] const Recorder& recorder() const { return recorder_; }

    /// Into a new file that is named after the scene.
    void toggleRecording(const std::filesystem::path& scene);

private:
    void hear(std::span<const float> interleaved, std::size_t channels);
    [[nodiscard]] bool isSilenced(std::uint64_t id) const;
    void sendMutes();

    scenesound::Engine& engine_;
    SoundMeters& meters_;
    Notices& notices_;

    std::vector<SoundStatus> sounds_;
    std::vector<SoundPath> paths_;
    SoundHistory history_;
    std::set<std::uint64_t> muted_;
    std::set<std::uint64_t> soloed_;

    float volume_ = 0;
    bool isAllMuted_ = false;
    std::vector<std::string> layouts_ = layoutNames();
    std::string layout_;
    OutputChannels channels_;
    OutputChannels firstChannels_;
    Propagation propagation_;
    bool hasTracker_;
    std::vector<std::string> soundtracks_;

    std::vector<float> outputPeaks_;
    std::vector<Meter> outputMeters_;
    Recorder recorder_;
};

} // namespace scenesound::core::view
