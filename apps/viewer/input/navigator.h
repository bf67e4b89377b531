#pragma once

#include "apps/viewer/input/body.h"
#include "apps/viewer/scene/camera.h"

namespace scenesound::core::view {

/// What the user has asked for over one frame.
struct Steering {
    Vector3 thrust = Vector3::Zero(); ///< From -1 to 1 on each of the camera's axes.
    double turn = 0;                  ///< From -1 to 1, to the left.
    bool isHurried = false;

    /// Drags of the mouse, to the right and down, in heights of the picture.
    Vector2 primaryDrag = Vector2::Zero();
    Vector2 secondaryDrag = Vector2::Zero();
    double wheel = 0; ///< In notches, away from the user.
};

/// What the viewer moves among.
struct Surroundings {
    const DisplayList& list;
    const NavigationRules& rules;
    const Camera& camera;

    /// The Viewpoint's centre of rotation, if it names one.
    std::optional<Vector3> centre;
};

/// Works out where steering takes the camera, in each of the standard's ways of navigating.
class Navigator {
public:
    [[nodiscard]] Mode mode() const { return mode_; }
    void setMode(Mode mode);

    /// By how much an orthographic view is narrowed.
    [[nodiscard]] double zoom() const { return zoom_; }

    /// The camera has been put somewhere else, and is to turn about `centre`. With one, gravity
    /// waits until the user moves.
    void restart(const std::optional<Vector3>& centre = {}, double zoom = 1);

    /// Has gravity wait until the user moves.
    void hover() { isHovering_ = true; }

    /// Whether the camera has stepped back from the whole world, since the last restart.
    bool isSurveying = false;

    /// The pose after so many seconds.
    [[nodiscard]] Affine steer(const Affine& pose, const Steering& steering, double interval,
                               const Surroundings& surroundings);

    /// The user's own factor on the world's speed.
    double pace = 1;

private:
    [[nodiscard]] Affine examine(Affine pose, const Steering& steering, double interval,
                                 const Surroundings& surroundings);
    [[nodiscard]] Affine travel(Affine pose, const Steering& steering, double interval,
                                const Surroundings& surroundings);
    [[nodiscard]] double fall(double heightAboveGround, const Avatar& avatar, double interval);

    Mode mode_ = Mode::Examine;
    std::optional<Vector3> centre_;
    double zoom_ = 1;
    double fallingSpeed_ = 0;
    bool isHovering_ = false;
};

/// The pose at a place that faces a point, as upright as it can be.
Affine poseFacing(const Vector3& position, const Vector3& target, const Vector3& up);

} // namespace scenesound::core::view
