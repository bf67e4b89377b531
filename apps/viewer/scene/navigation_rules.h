#pragma once

#include "nodes/geometry.h"
#include "scenegraph/scene.h"

namespace scenesound::core::view {

enum class Mode : std::uint8_t { Examine, Walk, Fly, None };

/// The viewer's size, in metres of the world.
struct Avatar {
    double radius = 0.25;
    double height = 1.6; ///< Of the eyes.
    double stepHeight = 0.75;
    Vector3 up = Vector3::UnitY();
};

/// What the bound NavigationInfo asks for (X3D 23.4.4), in world space.
struct NavigationRules {
    /// `placement` is that of the bound Viewpoint, which scales them and says where up is.
    static NavigationRules of(Scene& scene, const Affine& placement);

    [[nodiscard]] bool allows(Mode mode) const
    {
        return allowsAny || std::ranges::count(modes, mode) > 0;
    }

    std::vector<Mode> modes{Mode::Examine}; ///< The first is the one to start in.
    bool allowsAny = true;
    Avatar avatar;
    double speed = 1;
    bool hasHeadlight = true;
    double visibilityLimit = never;
};

} // namespace scenesound::core::view
