#include "nodes/sound/audio_node.h"

namespace scenesound::core {

Nodes AudioNode::inputs() const
{
    Nodes inputs = get<Nodes>("children");
    if (Node* const* source = find<Node*>("source"); source != nullptr && *source != nullptr) {
        inputs.insert(inputs.begin(), *source);
    }
    return inputs;
}

std::span<Node* const> AudioNode::outputs() const
{
    const auto* outputs = find<Nodes>("outputs");
    return outputs != nullptr ? *outputs : std::span<Node* const>();
}

ChannelRule AudioNode::channelRule() const
{
    ChannelRule rule;
    if (type().find("channelCountMode")) {
        rule.mode = static_cast<ChannelRule::Mode>(
            keywordIndex(*this, "channelCountMode", {"MAX", "CLAMPED_MAX", "EXPLICIT"}));
        rule.isDiscrete =
            keywordIndex(*this, "channelInterpretation", {"SPEAKERS", "DISCRETE"}) == 1;
    }
    if (askedChannels_ > 0 && rule.mode != ChannelRule::Mode::Max) {
        rule.count = std::min(static_cast<std::size_t>(askedChannels_), mostGraphChannels);
    }
    return rule;
}

void AudioNode::reportChannels(std::size_t count)
{
    const FieldValue reported = static_cast<std::int32_t>(count);
    if (const auto output = type().find("channelCount"); output && value(*output) != reported) {
        events().runCascade([&] { emitValue(*output, reported); });
    }
}

void AudioNode::start()
{
    if (const auto* count = find<std::int32_t>("channelCount")) {
        askedChannels_ = *count;
    }
    reportActivity();
}

void AudioNode::receive(FieldIndex field, FieldValue value)
{
    if (std::holds_alternative<std::int32_t>(value) && field == type().find("channelCount")) {
        askedChannels_ = std::get<std::int32_t>(value);
    }
    Node::receive(field, std::move(value));
    if (field == enabled_.index) {
        reportActivity();
    }
}

void AudioNode::reportActivity()
{
    if (const auto output = type().find("isActive"); output && value(*output) != value(enabled_)) {
        emitValue(*output, isEnabled());
    }
}

} // namespace scenesound::core
