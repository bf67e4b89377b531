#pragma once

#include "nodes/geometry.h"
#include "renderer/sound_tree/change_list.h"
#include "renderer/sound_tree/node_watcher.h"
#include "scenegraph/node.h"

#include <deque>

namespace scenesound::core {

class SoundSource;

/// What a Sound's metadata says about its channels.
struct SplitMetadata {
    explicit SplitMetadata(const Node& sound);

    Nodes metadata;               ///< All Metadata nodes of the Sound.
    Nodes speakers;               ///< The Shapes and groups that they name.
    std::vector<Vector3> offsets; ///< `channelPositions`.
    bool isAmbisonic = false;     ///< `ambisonics`.
};

/// A Shape or a group that some Sound's metadata names, with its bounding box kept up to date.
class SpeakerNode {
public:
    SpeakerNode(Node& node, ChangeList<SpeakerNode>& changes);
    SpeakerNode(const SpeakerNode&) = delete;
    SpeakerNode& operator=(const SpeakerNode&) = delete;
    ~SpeakerNode();

    [[nodiscard]] const Node& node() const { return node_; }
    [[nodiscard]] const Box3& bounds() const { return bounds_; }

    /// In its own coordinates: a group's origin, or the middle of a Shape.
    [[nodiscard]] Vector3 position() const;

    void measure();

    std::vector<SoundSource*> users;
    bool isListed = false;

private:
    void dependencyChanged(const Node& node, FieldIndex field);

    Node& node_;
    ChangeList<SpeakerNode>& changes_;
    bool isGroup_;
    Box3 bounds_;
    std::deque<NodeWatcher> watchers_;
};

} // namespace scenesound::core
