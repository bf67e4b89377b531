#pragma once

#include "renderer/hosting/free_sound.h"
#include "services/conference/seating.h"

namespace scenesound::core {

/// The group that a Sound must be a child of to follow a node of the scene: the node itself, or
/// else the nearest one round it. The node is named as a NodeCatalog has it. Throws an
/// ArgumentError.
Node& findAvatar(Scene& scene, std::string_view name);

/// A talker in the scene: at a seat that goes with the listener, or within an avatar.
class TalkerSound {
public:
    /// In seconds.
    static constexpr double glideDuration = 0.8;

    /// It starts to play, in a loop, and is heard once it has been seated or tied.
    TalkerSound(Scene& scene, std::string name, std::shared_ptr<Clip> clip);

    /// Its DEF name.
    [[nodiscard]] const std::string& name() const { return sound_.name(); }

    /// It glides there from any seat that it has. Times are seconds after the load.
    void seat(const Seat& seat, double time);

    void tie(Node& avatar);

    void setGain(double gain);

    /// For each step. The pose is that of the listener's body.
    void update(double time, const Affine& listener);

    /// Fades out.
    void stop();

    /// Takes it out of the scene.
    void leave();

private:
    struct Move {
        Seat from;
        Seat to;
        double start = 0;

        [[nodiscard]] Seat at(double time) const;
    };

    void moveInto(Node& group);
    void place(const Vector3& position);

    Scene& scene_;
    FreeSound sound_;
    std::optional<Move> move_; ///< None while it is tied.
    Node* group_ = nullptr;
    std::optional<NodeHold> groupHold_;
    std::uint64_t knownStructure_ = 0;
    double gain_ = 0;
};

} // namespace scenesound::core
