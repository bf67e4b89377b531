#pragma once

#include "nodes/geometry.h"
#include "nodes/sound/audio_node.h"
#include "nodes/sound/rolloff.h"

namespace scenesound::core {

/// How far one of a Sound's ellipsoids reaches from its focus, along its axis.
struct Extent {
    double front = 0;
    double back = 0;

    bool operator==(const Extent&) const = default;
};

/// How a sound comes to the listener.
struct Delivery {
    enum class Doppler : std::uint8_t { AsSet, Off, Prescribed };

    bool isSpatialized = true;
    bool isEqualPower = false; ///< In stereo: Web Audio's pan law, and not that of VRML97.
    bool usesHrtf = true;      ///< On headphones.
    Doppler doppler = Doppler::AsSet;

    bool operator==(const Delivery&) const = default;
};

/// A node whose signal is heard: a Sound, a SpatialSound or a destination. Its getters bring values
/// that are out of range back into it.
class SoundNode : public AudioNode {
public:
    using AudioNode::AudioNode;

    [[nodiscard]] virtual Vector3 position() const = 0;

    /// Of length 1.
    [[nodiscard]] virtual Vector3 direction() const = 0;

    /// The level is full within the one, and nothing is heard beyond the other.
    [[nodiscard]] virtual Extent inner() const = 0;
    [[nodiscard]] virtual Extent outer() const = 0;

    /// The outer one for pictures: where the level has fallen by 20 dB, or as far as it will.
    [[nodiscard]] virtual Extent shownOuter() const { return outer(); }

    /// Whether Transforms scale its distances.
    [[nodiscard]] virtual bool isScaled() const { return false; }

    /// Null if it has no more than its ellipsoids.
    [[nodiscard]] virtual std::shared_ptr<const Rolloff> rolloff() const { return nullptr; }

    [[nodiscard]] virtual double intensity() const = 0;
    [[nodiscard]] virtual double priority() const = 0;
    [[nodiscard]] virtual Delivery delivery() const = 0;
};

} // namespace scenesound::core
