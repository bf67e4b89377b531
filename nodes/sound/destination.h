#pragma once

#include "nodes/sound/sound_node.h"

namespace scenesound::core {

/// AudioDestination and StreamAudioDestination (X3D 16.4.3 and 16.4.19). Unless it names a stream,
/// its channels go straight to the loudspeakers, wherever the listener is.
class Destination final : public SoundNode {
public:
    using SoundNode::SoundNode;

    [[nodiscard]] Vector3 position() const override { return Vector3::Zero(); }
    [[nodiscard]] Vector3 direction() const override { return Vector3::UnitZ(); }
    [[nodiscard]] Extent inner() const override { return everywhere; }
    [[nodiscard]] Extent outer() const override { return everywhere; }
    [[nodiscard]] Extent shownOuter() const override { return {}; }
    [[nodiscard]] double intensity() const override { return 1; }
    [[nodiscard]] double priority() const override { return 1; }
    [[nodiscard]] Delivery delivery() const override { return {.isSpatialized = false}; }

    [[nodiscard]] std::size_t mostChannels() const
    {
        const auto* most = find<std::int32_t>("maxChannelCount");
        return most != nullptr && *most > 0 ? static_cast<std::size_t>(*most) : mostGraphChannels;
    }

    [[nodiscard]] Strings streams() const
    {
        const auto* identifiers = find<Strings>("streamIdentifier");
        Strings named = identifiers != nullptr ? *identifiers : Strings();
        std::erase(named, "");
        return named;
    }

protected:
    void start() override
    {
        if (!get<std::string>("mediaDeviceID").empty()) {
            warn(type().name() + "'s mediaDeviceID is ignored: the user chooses the device");
        }
        SoundNode::start();
    }

private:
    static constexpr Extent everywhere{1e100, 1e100};
};

} // namespace scenesound::core
