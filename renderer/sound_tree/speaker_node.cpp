#include "renderer/sound_tree/speaker_node.h"

#include "nodes/core/metadata.h"
#include "nodes/grouping/group.h"
#include "nodes/shape/bounds.h"

namespace scenesound {

SplitMetadata::SplitMetadata(const Node& sound) : metadata(metadataOf(sound))
{
    for (const Node* entry : metadata) {
        for (Node* named : nodesNamedBy(*entry)) {
            if (dynamic_cast<Group*>(named) != nullptr || named->type().name() == "Shape") {
                speakers.push_back(named);
            }
        }

        if (*entry->find<std::string>("name") == "channelPositions" && offsets.empty()) {
            const Doubles numbers = numbersIn(*entry);
            for (std::size_t first = 0; first + 3 <= numbers.size(); first += 3) {
                offsets.emplace_back(&numbers[first]);
            }
            if (numbers.size() % 3 != 0) {
                entry->warn("channelPositions needs three numbers a channel; the rest is ignored");
            }
        }
    }
}

SpeakerNode::SpeakerNode(Node& node, ChangeList<SpeakerNode>& changes)
    : node_(node), changes_(changes), isGroup_(dynamic_cast<Group*>(&node) != nullptr)
{
    measure();
}

SpeakerNode::~SpeakerNode()
{
    changes_.remove(*this);
}

Vector3 SpeakerNode::position() const
{
    return isGroup_ || bounds_.isEmpty() ? Vector3::Zero() : Vector3(bounds_.center());
}

void SpeakerNode::measure()
{
    const Bounds measured = boundsOf(node_);
    bounds_ = measured.box;

    watchers_.clear();
    for (Node* dependency : measured.dependencies) {
        watchers_.emplace_back(*this, *dependency);
    }
}

SpeakerNode::Watcher::Watcher(SpeakerNode& owner, Node& watched) : owner_(owner)
{
    listenTo(watched);
}

void SpeakerNode::Watcher::fieldChanged(Node& node, FieldIndex field)
{
    // A Transform's own translation, rotation and scale move the box but leave it as it is.
    const bool onlyMoves =
        &node == &owner_.node_ && std::holds_alternative<Tuple>(node.value(field));
    if (!onlyMoves) {
        owner_.changes_.add(owner_);
    }
}

} // namespace scenesound
