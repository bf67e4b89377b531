#include "renderer/sound_tree/speaker_node.h"

#include "nodes/core/metadata.h"
#include "nodes/grouping/group.h"
#include "nodes/shape/bounds.h"
#include "scenegraph/text.h"

namespace scenesound::core {
namespace {

bool saysAmbix(const Node& entry)
{
    const auto* values = entry.find<Strings>("value");
    if (values != nullptr && values->size() == 1 && lowerCase(values->front()) == "ambix") {
        return true;
    }
    entry.warn(R"(ambisonics must be a MetadataString with the value "ambix", for ACN order and )"
               "SN3D weights; the clip is played as an ordinary one");
    return false;
}

} // namespace

SplitMetadata::SplitMetadata(const Node& sound) : metadata(metadataOf(sound))
{
    for (const Node* entry : metadata) {
        for (Node* named : nodesNamedBy(*entry)) {
            if (named->type().name() == "Shape" || dynamic_cast<Group*>(named) != nullptr) {
                speakers.push_back(named);
            }
        }

        const std::string& name = *entry->find<std::string>("name");
        if (lowerCase(name) == "ambisonics") {
            isAmbisonic = saysAmbix(*entry);
        }
        if (name == "channelPositions" && offsets.empty()) {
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
        watchers_.emplace_back(*dependency, [this](const Node& node, FieldIndex field) {
            dependencyChanged(node, field);
        });
    }
}

void SpeakerNode::dependencyChanged(const Node& node, FieldIndex field)
{
    // A Transform's own translation, rotation and scale move the box but leave it as it is.
    const bool onlyMoves = &node == &node_ && std::holds_alternative<Tuple>(node.value(field));
    if (!onlyMoves) {
        changes_.add(*this);
    }
}

} // namespace scenesound::core
