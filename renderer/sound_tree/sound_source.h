#pragma once

#include "renderer/sound_tree/graph_node.h"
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

/// One Sound, SpatialSound or destination in one place, reduced to what a back end needs.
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

    /// The gain with which the viewer gets it, other than through a submix: that of the Gains and
    /// destinations that it is an input of. 0 if it is another shard's.
    [[nodiscard]] double directShare() const { return isInShard_ ? directShare_ : 0; }

    /// Muting is done at the listener's end, so it also silences what is on its way.
    [[nodiscard]] double scaleOf(const MonoSplit& split) const
    {
        return isMuted_ ? 0 : split.scale;
    }

    [[nodiscard]] const Delivery& delivery() const { return delivery_; }
    [[nodiscard]] bool isSpatialized() const { return delivery_.isSpatialized; }

    /// With just so much of it as this source takes.
    [[nodiscard]] Propagation narrowed(Propagation propagation) const;

    /// Whether each channel is meant for that of the output, as it is.
    [[nodiscard]] bool isWired() const { return isWired_; }

    [[nodiscard]] bool isFannedOut() const;
    [[nodiscard]] const ChannelLayout& channels() const { return geometry_.channels; }

    /// Whether the channels are spherical harmonics, in ACN order with SN3D weights.
    [[nodiscard]] bool isSoundField() const { return geometry_.isSoundField; }

    /// Those of its clip. If it has an outlet instead, the back end has them.
    [[nodiscard]] std::span<const Run> runs() const;

    /// Its node in the audio graph, or null if it has no more than a clip.
    [[nodiscard]] const GraphNode* outlet() const { return outlet_; }

    // For those who report on the scene.

    [[nodiscard]] const SoundNode& node() const { return node_; }
    [[nodiscard]] bool isDestination() const
    {
        return outlet_ != nullptr && outlet_->isDestination;
    }
    [[nodiscard]] const Representative& place() const { return place_; }
    [[nodiscard]] const PlaybackLog* playback() const { return playback_; }
    [[nodiscard]] std::string_view strategyName() const { return strategy_->name(); }
    [[nodiscard]] bool isOutranked() const { return isOutranked_; }
    [[nodiscard]] bool isMuted() const { return isMuted_; }
    [[nodiscard]] bool isSubmixed() const { return isSubmixed_; }

    /// The level that it has where it is shown and given a voice, and would have if it had a clip.
    [[nodiscard]] double potentialLevel() const;

    /// Of the Sound's own location.
    [[nodiscard]] const Motion& motion() const
    {
        return ownMotion_ ? *ownMotion_ : splits_.front().motion;
    }

    [[nodiscard]] bool isPlaying() const
    {
        return playback_ != nullptr ? playback_->isRunning() : outlet_ != nullptr && outlet_->isFed;
    }

    /// The `startTime` of the newest source that it is playing.
    [[nodiscard]] double latestStart() const
    {
        return playback_ != nullptr ? playback_->node().startTime() : outlet_->latestStart;
    }

    [[nodiscard]] Ray rayFrom(const MonoSplit& split, const Vector3& listener) const;
    [[nodiscard]] double attenuation(const MonoSplit& split, const Vector3& listener) const;

    /// The split that is loudest there; if none is in range, the one that misses it by least.
    [[nodiscard]] const MonoSplit& foremostSplit(const Vector3& listener) const;

    /// The gain by which the standard ranks sounds. 0 unless it is playing.
    [[nodiscard]] double loudness(const Vector3& listener) const;

    // For the SoundTree.

    /// It has at most one of a playback and an outlet.
    void connect(const PlaybackLog* playback, const GraphNode* outlet, std::vector<Anchor> anchors,
                 SplitMetadata metadata);

    /// Returns whether that is a change.
    bool setDirectShare(double share, bool isSubmixed = false);

    void fieldsChanged() { hasNewFields_ = true; }
    void setOutranked(bool isOutranked) { isOutranked_ = isOutranked; }
    void setMuted(bool isMuted) { isMuted_ = isMuted; }

    /// Takes a step of `interval` seconds.
    void evaluate(double interval);
    [[nodiscard]] bool isAtRest() const { return isAtRest_; }

    void prefetchParts(Hops hops) const noexcept;

    bool isListed = false;

private:
    void updateEllipsoids();
    void updateGeometry();
    void updateChannels();
    void placeSplits(double interval);
    void followLocation(const Vector3& firstSplit, double interval);

    bool isAtRest_ = false; ///< Next to `isListed`, as the two are read alone.
    std::uint64_t id_;
    std::size_t slot_;
    const SoundNode& node_;
    const Representative& place_;
    const SoundSettings& settings_;
    const PlaybackLog* playback_ = nullptr;
    const GraphNode* outlet_ = nullptr;
    std::vector<Anchor> anchors_;

    SplitGeometry geometry_;
    const MultiChannelSplitStrategy* strategy_ = nullptr;
    std::vector<Vector3> positions_;
    std::vector<MonoSplit> splits_;
    std::uint64_t splitRevision_ = 0;
    std::unique_ptr<Motion> ownMotion_; ///< Once a split has stood apart from the location.

    Ellipsoids ellipsoids_;
    double intensity_ = 0; ///< With the node's own gain. 0 if it is disabled.
    double directShare_ = 1;
    double unrankedLevel_ = 0;
    Delivery delivery_;
    bool isInShard_;
    bool isWired_ = false;
    bool isSubmixed_ = false;
    bool isMarkedAmbisonic_ = false;
    bool isOutranked_ = false;
    bool isMuted_ = false;
    bool hasNewFields_ = true;
};

} // namespace scenesound::core
