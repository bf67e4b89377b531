#pragma once

#include "renderer/sound_tree/audio_graph.h"
#include "renderer/sound_tree/listener.h"
#include "renderer/sound_tree/representative.h"
#include "renderer/sound_tree/sound_source.h"

namespace scenesound::core {

/// A scene reduced to what matters to sound, and kept so by listening to it. A step costs in
/// proportion to what has changed, whatever else the scene holds. For the scene thread.
class SoundTree : private StructureListener {
public:
    /// The scene must have started, and must outlive the tree.
    SoundTree(Scene& scene, SoundSettings settings);
    SoundTree(const SoundTree&) = delete;
    SoundTree& operator=(const SoundTree&) = delete;
    ~SoundTree() override;

    /// Takes a step to the scene's present time.
    void evaluate();

    /// Makes the last step one in which all sources were new, for a back end that joins late.
    void listAllSources();

    /// For a back end that joins late. If that changes the audio graph, a step is taken in place.
    void setOutputChannels(const ChannelLayout& channels);

    /// From the next step on, mutes the sources of these ids and no others.
    void mute(std::set<std::uint64_t> ids) { newMutes_ = std::move(ids); }

    /// On the scene's clock.
    [[nodiscard]] double time() const { return time_; }

    /// For what follows other parts of it, as the acoustics do its shapes.
    [[nodiscard]] Scene& scene() const { return scene_; }

    [[nodiscard]] const SoundSettings& settings() const { return settings_; }
    [[nodiscard]] const Listener& listener() const { return listener_; }
    [[nodiscard]] Listener& listener() { return listener_; }

    [[nodiscard]] const AudioGraph& graph() const { return audioGraph_; }

    /// Of all nodes that give a signal to a Sound or to the audio graph.
    [[nodiscard]] const std::unordered_map<const Node*, PlaybackLog>& playbacks() const
    {
        return playbacks_;
    }

    /// One for each path to a Sound, in the scene's order, and then those to destinations that
    /// have a signal of their own. Those of other shards are left out, if nothing depends on them.
    [[nodiscard]] std::span<SoundSource* const> sources() const { return sources_; }

    /// Those that are new, have changed or are still coming to rest in this step.
    [[nodiscard]] std::span<SoundSource* const> changedSources() const
    {
        return changedSources_.items();
    }

    /// How many paths to Sounds there have been, in all shards.
    [[nodiscard]] std::uint64_t soundCount() const { return sourceCount_; }

    /// The slots of those that have left the scene in this step. A new source may have one by now.
    [[nodiscard]] std::span<const std::size_t> vacatedSlots() const { return vacatedSlots_; }

private:
    using Places = std::unordered_map<const Node*, std::vector<Representative*>>;

    void structureChanged(Node& parent, FieldIndex field) override;

    void rebuild();
    void adoptSources(const std::vector<Representative*>& sounds);
    [[nodiscard]] std::vector<Representative*>
    chooseSounds(const std::vector<Representative*>& representatives);
    [[nodiscard]] bool isHeard(const Node& node) const;
    PlaybackLog& logOf(MediaSource& media);
    void connect(SoundSource& source);
    [[nodiscard]] Representative* nearestPlace(const Node& speaker,
                                               const Representative& sound) const;

    void evaluateRepresentatives();
    bool evaluateListener(double interval);
    void collectChangedSources();
    void applyMutes();

    Scene& scene_;
    SoundSettings settings_;
    double time_;
    Listener listener_;
    std::uint64_t runCount_ = 0;
    std::uint64_t sourceCount_ = 0;
    std::optional<std::set<std::uint64_t>> newMutes_;
    bool needsRebuilding_ = true;

    ChangeList<Representative> changedRepresentatives_;
    ChangeList<PlaybackLog> changedPlaybacks_;
    ChangeList<SpeakerNode> changedSpeakers_;
    ChangeList<SoundSource> changedSources_;
    std::vector<std::size_t> vacatedSlots_;

    RelevantGraph graph_;
    Representative root_;
    Places places_; ///< Of Viewpoints and speakers.
    std::vector<Representative*> viewerDependents_;
    std::vector<std::unique_ptr<SoundSource>> slots_;
    std::vector<SoundSource*> sources_;
    std::unordered_map<const Node*, PlaybackLog> playbacks_;
    AudioGraph audioGraph_;
    std::unordered_map<const Node*, SpeakerNode> speakers_;
    std::unordered_map<const Node*, NodeWatcher> watchers_; ///< On metadata, to rebuild the tree.
};

} // namespace scenesound::core
