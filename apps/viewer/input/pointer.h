#pragma once

#include "apps/viewer/scene/probes.h"

namespace scenesound::core::view {

/// Works the pointing sensors and the Anchors of a scene, which must outlive it
/// (X3D 20.2.3, 9.4.1).
class Pointer {
public:
    /// What a click would do.
    enum class Cue : std::uint8_t { None, Touch, Drag, Link };

    /// Without a sightline the pointer is not on the picture.
    void moveTo(const std::optional<Sightline>& sightline, const DisplayList& list);

    /// Where it was last moved to. Returns whether the scene takes the click.
    bool press();

    /// Returns the Anchor that has been clicked, or null. That holds until the next step.
    Node* release();

    [[nodiscard]] bool isPressed() const { return !pressed_.empty(); }
    [[nodiscard]] Cue cue() const;

    /// Of what it is over, or nothing.
    [[nodiscard]] std::string description() const;

private:
    /// A sensor or an Anchor in one of its places.
    struct Control {
        Node* node;
        std::shared_ptr<NodeHold> hold;
        Affine toLocal;
    };

    using Controls = std::vector<Control>;

    static Controls controlsOf(const PlacedShape& shape, const DisplayList& list);
    static void tell(const Controls& controls,
                     const std::function<void(PointingSensor&, const Control&)>& action);

    Controls hovered_;
    Controls pressed_;
    Sightline sightline_{Vector3::Zero(), -Vector3::UnitZ()};
    Vector3 point_ = Vector3::Zero();
};

} // namespace scenesound::core::view
