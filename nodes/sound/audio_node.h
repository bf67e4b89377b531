#pragma once

#include "nodes/sound/checked_fields.h"

namespace scenesound::core {

/// A node that takes signals in: a Sound, a destination, a processor or a channel node (X3D 16.3).
/// As it is, it is a Gain.
class AudioNode : public Node {
public:
    using Node::Node;

    /// What its `source` and its `children` hold. A prototype's instance is not looked into.
    [[nodiscard]] Nodes inputs() const;

    /// What a ChannelSplitter's `outputs` holds. For any other node, nothing.
    [[nodiscard]] std::span<Node* const> outputs() const;

    [[nodiscard]] bool isEnabled() const { return get(enabled_); }

    /// A linear factor on its output; a negative one inverts.
    [[nodiscard]] virtual double gain() const { return gainField(); }

    [[nodiscard]] virtual Operation operation() const { return Passing(); }
    [[nodiscard]] ChannelRule channelRule() const;

    /// For the host: sends `channelCount`, if the node has one and this is news.
    void reportChannels(std::size_t count);

protected:
    void start() override;
    void receive(FieldIndex field, FieldValue value) override;

    [[nodiscard]] double gainField() const { return gain_ ? get(Field<double>{*gain_}) : 1; }

private:
    void reportActivity();

    Field<bool> enabled_ = field<bool>("enabled");
    std::optional<FieldIndex> gain_ = type().find("gain");

    /// What was written into `channelCount`, which then goes on to tell the true number.
    std::int32_t askedChannels_ = 0;
};

} // namespace scenesound::core
