#include "renderer/sound_tree/sound_tree.h"

#include "nodes/sound/placed_sound.h"
#include "renderer/sound_tree/priority.h"

#include <algorithm>
#include <utility>

namespace scenesound::core {
namespace {

std::size_t sharedDepth(const Representative* first, const Representative* second)
{
    while (first != second) {
        const Representative*& deeper = first->depth() > second->depth() ? first : second;
        deeper = deeper->parent();
    }
    return first->depth();
}

} // namespace

SoundTree::SoundTree(Scene& scene, SoundSettings settings)
    : scene_(scene), settings_(std::move(settings)), time_(scene.events().now()),
      listener_(settings_.velocitySteps), root_(scene.root(), nullptr, changedRepresentatives_)
{
    scene_.addStructureListener(*this);
}

SoundTree::~SoundTree()
{
    scene_.removeStructureListener(*this);
    changedPlaybacks_.clear();
    changedSpeakers_.clear();
}

void SoundTree::evaluate()
{
    const double interval = scene_.events().now() - time_;
    time_ = scene_.events().now();

    vacatedSlots_.clear();
    changedSources_.removeIf([](const SoundSource& source) { return source.isAtRest(); });

    const bool needsRewiring = audioGraph_.refresh();
    if (std::exchange(needsRebuilding_, false) || needsRewiring) {
        rebuild();
    }

    // The listener may hang below a Transform, and Billboards and LODs hang on the listener.
    evaluateRepresentatives();
    const bool listenerHasMoved = evaluateListener(interval);
    if (listenerHasMoved) {
        for (Representative* representative : viewerDependents_) {
            representative->evaluate(listener_.pose(), changedSources_);
        }
    }

    const bool hasNewRuns = !changedPlaybacks_.items().empty();
    collectChangedSources();
    audioGraph_.evaluate(listener_, interval, hasNewRuns, changedSources_);
    applyMutes();
    const auto& changed = changedSources_.items();
    for (std::size_t index = 0; index < changed.size(); ++index) {
        prefetchAhead<Hops::Two>(changed, index);
        changed[index]->evaluate(interval);
    }

    if (settings_.maxVoices && (listenerHasMoved || !changedSources_.items().empty())) {
        applyVoiceLimit(sources_, listener_.position(), *settings_.maxVoices, changedSources_);
    }
}

void SoundTree::listAllSources()
{
    vacatedSlots_.clear();
    for (SoundSource* source : sources_) {
        changedSources_.add(*source);
    }
}

void SoundTree::setOutputChannels(const ChannelLayout& channels)
{
    if (std::exchange(settings_.outputChannels, channels) != channels &&
        !audioGraph_.nodes().empty()) {
        needsRebuilding_ = true;
        evaluate();
    }
}

void SoundTree::applyMutes()
{
    if (!newMutes_) {
        return;
    }
    for (SoundSource* source : sources_) {
        if (newMutes_->contains(source->id()) != source->isMuted()) {
            source->setMuted(!source->isMuted());
            changedSources_.add(*source);
        }
    }
    newMutes_.reset();
}

void SoundTree::evaluateRepresentatives()
{
    // Each is evaluated from above, by the highest of those on its path that has changed.
    const auto& all = changedRepresentatives_.items();
    for (std::size_t index = 0; index < all.size(); ++index) {
        prefetchAhead(all, index);
        Representative* changed = all[index];
        while (changed->isStale()) {
            Representative* highest = changed;
            for (auto* above = changed->parent(); above != nullptr; above = above->parent()) {
                highest = above->isStale() ? above : highest;
            }
            highest->evaluate(listener_.pose(), changedSources_);
        }
    }
    changedRepresentatives_.clear();
}

bool SoundTree::evaluateListener(double interval)
{
    const Viewpoint* bound = Viewpoint::boundIn(scene_);
    const auto places = places_.find(bound);
    const Affine placement =
        places != places_.end() ? places->second.front()->world() : Affine::Identity();
    return listener_.evaluate(bound, placement, interval);
}

void SoundTree::collectChangedSources()
{
    // A log that shows a run's end stays listed for one more step, in which it forgets that run.
    changedPlaybacks_.removeIf([this](PlaybackLog& playback) {
        for (SoundSource* user : playback.users) {
            changedSources_.add(*user);
        }
        return !playback.beginStep();
    });

    for (SpeakerNode* speaker : changedSpeakers_.items()) {
        speaker->measure();
        for (SoundSource* user : speaker->users) {
            changedSources_.add(*user);
        }
    }
    changedSpeakers_.clear();
}

void SoundTree::structureChanged(Node& parent, FieldIndex field)
{
    needsRebuilding_ = needsRebuilding_ || graph_.isAffectedBy(parent, field);
}

void SoundTree::rebuild()
{
    graph_ = RelevantGraph(scene_);

    changedRepresentatives_.clear();
    std::vector<Representative*> representatives;
    root_.matchGraph(graph_, representatives);
    changedRepresentatives_.add(root_);

    places_.clear();
    viewerDependents_.clear();
    for (Representative* representative : representatives) {
        const Node& node = representative->node();
        if (graph_.isSpeaker(node) || dynamic_cast<const Viewpoint*>(&node) != nullptr) {
            places_[&node].push_back(representative);
        }
        if (representative->dependsOnViewer()) {
            viewerDependents_.push_back(representative);
        }
    }

    for (auto& [node, playback] : playbacks_) {
        playback.users.clear();
        playback.isKeptWithoutUsers = false;
    }
    audioGraph_.rewire(representatives, settings_, [this](MediaSource& media) -> PlaybackLog& {
        logOf(media).isKeptWithoutUsers = true;
        return logOf(media);
    });
    adoptSources(chooseSounds(representatives));

    watchers_.clear();
    changedSpeakers_.clear();
    speakers_.clear();
    for (SoundSource* source : sources_) {
        connect(*source);
    }
    std::stable_partition(sources_.begin(), sources_.end(),
                          std::not_fn(&SoundSource::isDestination));
    audioGraph_.connect(sources_);
    std::erase_if(playbacks_, [](const auto& entry) {
        return entry.second.users.empty() && !entry.second.isKeptWithoutUsers;
    });
}

/// Another shard's Sound is needed here too if it takes part in the ranking or the audio graph.
/// Otherwise only its clip is followed, so that all shards know when the scene has fallen silent.
std::vector<Representative*>
SoundTree::chooseSounds(const std::vector<Representative*>& representatives)
{
    const bool needsAll =
        settings_.maxVoices || std::ranges::any_of(audioGraph_.nodes(), [](const GraphNode* node) {
            return node->does<Listening>();
        });

    std::vector<Representative*> sounds;
    for (Representative* representative : representatives) {
        const Node& node = representative->node();
        if (!isHeard(node)) {
            representative->source = nullptr;
            representative->soundId = 0;
            continue;
        }
        if (representative->soundId == 0) {
            representative->soundId = ++sourceCount_;
        }

        if (settings_.shard.holds(representative->soundId) || needsAll ||
            audioGraph_.find(node) != nullptr || audioGraph_.routeOf(node) != nullptr) {
            sounds.push_back(representative);
            continue;
        }
        representative->source = nullptr;
        if (MediaSource* media = loneRecordingOf(static_cast<const SoundNode&>(node))) {
            logOf(*media).isKeptWithoutUsers = true;
        }
    }
    return sounds;
}

void SoundTree::adoptSources(const std::vector<Representative*>& sounds)
{
    changedSources_.clear();
    for (const Representative* sound : sounds) {
        if (sound->source != nullptr) {
            changedSources_.add(*sound->source);
        }
    }
    for (auto& source : slots_) {
        if (source && !source->isListed) {
            vacatedSlots_.push_back(source->slot());
            source.reset();
        }
    }

    sources_.clear();
    std::size_t freeSlot = 0;
    for (Representative* sound : sounds) {
        if (sound->source == nullptr) {
            while (freeSlot < slots_.size() && slots_[freeSlot]) {
                ++freeSlot;
            }
            slots_.resize(std::max(slots_.size(), freeSlot + 1));
            slots_[freeSlot] =
                std::make_unique<SoundSource>(sound->soundId, freeSlot, *sound, settings_);
            sound->source = slots_[freeSlot].get();
        }
        sources_.push_back(sound->source);
    }
}

bool SoundTree::isHeard(const Node& node) const
{
    const GraphNode* inGraph = audioGraph_.find(node);
    return dynamic_cast<const PlacedSound*>(&node) != nullptr ||
           (inGraph != nullptr && inGraph->isOutlet && inGraph->bearsSound);
}

PlaybackLog& SoundTree::logOf(MediaSource& media)
{
    return playbacks_.try_emplace(&media, media, changedPlaybacks_, runCount_).first->second;
}

void SoundTree::connect(SoundSource& source)
{
    const GraphNode* outlet = audioGraph_.find(source.node());
    PlaybackLog* playback = nullptr;
    if (MediaSource* media = outlet == nullptr ? loneRecordingOf(source.node()) : nullptr) {
        playback = &logOf(*media);
        playback->users.push_back(&source);
    }

    SplitMetadata metadata(source.node());
    for (Node* entry : metadata.metadata) {
        watchers_.try_emplace(entry, *entry,
                              [this](Node&, FieldIndex) { needsRebuilding_ = true; });
    }

    std::vector<SoundSource::Anchor> anchors;
    for (Node* node : metadata.speakers) {
        SpeakerNode& speaker = speakers_.try_emplace(node, *node, changedSpeakers_).first->second;
        speaker.users.push_back(&source);

        Representative* place = nearestPlace(*node, source.place());
        if (place != nullptr) {
            place->speakerFor.push_back(&source);
        }
        anchors.push_back({&speaker, place});
    }

    source.connect(playback, outlet, std::move(anchors), std::move(metadata));
}

/// Where a whole stereo set is USEd twice, each copy of its Sound takes its own pair of speakers.
Representative* SoundTree::nearestPlace(const Node& speaker, const Representative& sound) const
{
    const auto places = places_.find(&speaker);
    if (places == places_.end()) {
        return nullptr;
    }
    return *std::ranges::max_element(places->second, {}, [&](const Representative* place) {
        return sharedDepth(place, &sound);
    });
}

} // namespace scenesound::core
