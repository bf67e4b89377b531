#pragma once

#include "apps/viewer/drawing/picture.h"
#include "apps/viewer/input/navigator.h"

#include <scenesound/engine.h>

namespace scenesound::core::view {

/// Moves an engine's listener, who is the camera: as the user steers, to Viewpoints and to sounds.
/// It tells Collision nodes what it runs into. Moves take effect at the next step.
class Pilot {
public:
    /// Where the camera is, in a form that outlasts its world.
    struct Bookmark {
        std::optional<std::size_t> viewpoint; ///< Among `viewpoints()`.
        std::string viewpointLabel;
        Affine pose;
        std::optional<Affine> ridingOffset; ///< From a Viewpoint that moves.
        Navigator navigator;
    };

    /// The picture must be attached to the engine, and this must go before its world does.
    Pilot(scenesound::Engine& engine, Picture& picture);

    [[nodiscard]] Navigator& navigator() { return navigator_; }

    /// To be called before each step.
    void steer(const Steering& steering, double interval);

    /// Those that a user is offered, in the file's order.
    [[nodiscard]] std::vector<Viewpoint*> viewpoints() const;
    [[nodiscard]] Viewpoint* boundViewpoint() const;

    void goTo(Viewpoint& viewpoint);

    /// So many Viewpoints on, round and round. 0 goes back to the bound one.
    void stepViewpoint(int steps);

    /// Steps back until all the world is in the picture, and clears the air so that it shows.
    void fit();

    /// Goes to where a sound is heard well, and faces it.
    void visit(const SoundStatus& sound);

    /// Gravity waits there until the user moves.
    void placeAt(const Affine& pose);

    [[nodiscard]] Bookmark bookmark() const;

    /// This steps the engine, at the time that it has.
    void returnTo(const Bookmark& bookmark);

private:
    [[nodiscard]] const Listener& listener() const { return picture_.world().tree().listener(); }
    [[nodiscard]] std::optional<Vector3> centreOfRotation() const;

    void followBindings();
    void moveListener(const Affine& pose);
    void reportCollisions(const Vector3& position);

    scenesound::Engine& engine_;
    Picture& picture_;
    Navigator navigator_;

    std::optional<Affine> destination_;
    int stepsToViewpoint_ = 0; ///< For so many, the listener is held at the Viewpoint itself.
    std::uint64_t viewpointChanges_;
    Affine viewpointPoseWhenBound_;
    std::vector<Mode> modes_;
    std::map<Node*, NodeHold> touched_; ///< Collision nodes.
};

/// Its description, or else its name, or else its line.
std::string labelOf(const Viewpoint& viewpoint);

} // namespace scenesound::core::view
