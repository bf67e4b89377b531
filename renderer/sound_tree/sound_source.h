#pragma once

#include "renderer/sound_tree/motion.h"
#include "renderer/sound_tree/playback_log.h"
#include "renderer/sound_tree/sound_settings.h"
#include "renderer/sound_tree/speaker_node.h"

namespace scenesound::core {

class Representative;

/// One channel of a source, heard from one place.
struct MonoSplit {
    std::size_t channel = 0;
    Motion motion;

    /// The channel's share of a source that is fanned out, as an amplitude. Otherwise 1.
    double scale = 1;
};

/// One Sound in one place, reduced to what a back end needs.
class SoundSource {
public:
    /// A node that the Sound's metadata names, and its place. Without a place in the scene it
    /// stands in the Sound's own coordinates.
    struct Anchor {
        const SpeakerNode* speaker = nullptr;
        const Representative* place = nullptr;
    };

    SoundSource(std::uint64_t id, std::size_t slot, const Representative& place,
                const SoundSettings& settings);

    // For back ends.

    /// No other source of this world has had it, or will.
    [[nodiscard]] std::uint64_t id() const { return id_; }

    /// Small, and not shared with any other source that exists.
    [[nodiscard]] std::size_t slot() const { return slot_; }

    /// The Sound's DEF name, or nothing.
    [[nodiscard]] std::string_view name() const { return node_.name(); }

    /// The splits keep their number and their channels for as long as this stays the same.
    [[nodiscard]] std::uint64_t splitRevision() const { return splitRevision_; }
    [[nodiscard]] const std::vector<MonoSplit>& splits() const { return splits_; }

    /// Every split carries these to its own position.
    [[nodiscard]] const Ellipsoids& ellipsoids() const { return ellipsoids_; }

    /// The gain before attenuation: intensity times the clip's gain, or 0 if the Sound is off.
    [[nodiscard]] double level() const { return isOutranked_ ? 0 : unrankedLevel_; }

    /// Muting is done at the listener's end, so it also silences what is on its way.
    [[nodiscard]] double scaleOf(const MonoSplit& split) const
    {
        return isMuted_ ? 0 : split.scale;
    }

    [[nodiscard]] bool isSpatialized() const { return isSpatialized_; }
    [[nodiscard]] bool isFannedOut() const;
    [[nodiscard]] const ChannelLayout& channels() const { return geometry_.channels; }

    /// Whether the channels are spherical harmonics, in ACN order with SN3D weights.
    [[nodiscard]] bool isSoundField() const { return geometry_.isSoundField; }

    [[nodiscard]] std::span<const Run> runs() const;

    // For those who report on the scene.

    [[nodiscard]] const Sound& node() const { return node_; }
    [[nodiscard]] const Representative& place() const { return place_; }
    [[nodiscard]] const PlaybackLog* playback() const { return playback_; }
    [[nodiscard]] std::string_view strategyName() const { return strategy_->name(); }
    [[nodiscard]] bool isOutranked() const { return isOutranked_; }
    [[nodiscard]] bool isMuted() const { return isMuted_; }

    /// The level that it has where it is shown and given a voice, and would have if it had a clip.
    [[nodiscard]] double potentialLevel() const;

    /// Of the Sound's own location.
    [[nodiscard]] const Motion& motion() const
    {
        return ownMotion_ ? *ownMotion_ : splits_.front().motion;
    }

    [[nodiscard]] bool isPlaying() const { return playback_ != nullptr && playback_->isRunning(); }

    [[nodiscard]] Ray rayFrom(const MonoSplit& split, const Vector3& listener) const;
    [[nodiscard]] double attenuation(const MonoSplit& split, const Vector3& listener) const;

    /// The split that is loudest there; if none is in range, the one that misses it by least.
    [[nodiscard]] const MonoSplit& foremostSplit(const Vector3& listener) const;

    /// The gain by which the standard ranks sounds. 0 unless it is playing.
    [[nodiscard]] double loudness(const Vector3& listener) const;

    // For the SoundTree.

    void connect(const PlaybackLog* playback, std::vector<Anchor> anchors, SplitMetadata metadata);
    void fieldsChanged() { hasNewFields_ = true; }
    void setOutranked(bool isOutranked) { isOutranked_ = isOutranked; }
    void setMuted(bool isMuted) { isMuted_ = isMuted; }

    /// Takes a step of `interval` seconds.
    void evaluate(double interval);
    [[nodiscard]] bool isAtRest() const { return isAtRest_; }

    void prefetchParts(Hops hops) const noexcept;

    bool isListed = false;

private:
    void updateGeometry();
    void updateChannels();
    void placeSplits(double interval);
    void followLocation(const Vector3& firstSplit, double interval);

    bool isAtRest_ = false; ///< Next to `isListed`, as the two are read alone.
    std::uint64_t id_;
    std::size_t slot_;
    const Sound& node_;
    const Representative& place_;
    const SoundSettings& settings_;
    const PlaybackLog* playback_ = nullptr;
    std::vector<Anchor> anchors_;

    SplitGeometry geometry_;
    const MultiChannelSplitStrategy* strategy_ = nullptr;
    std::vector<Vector3> positions_;
    std::vector<MonoSplit> splits_;
    std::uint64_t splitRevision_ = 0;
    std::unique_ptr<Motion> ownMotion_; ///< Once a split has stood apart from the location.

    Ellipsoids ellipsoids_;
    double intensity_ = 0; ///< 0 if the Sound is disabled.
    double unrankedLevel_ = 0;
    bool isSpatialized_ = true;
    bool isMarkedAmbisonic_ = false;
    bool isOutranked_ = false;
    bool isMuted_ = false;
    bool hasNewFields_ = true;
};

} // namespace scenesound::core
