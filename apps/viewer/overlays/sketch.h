#pragma once

#include "apps/viewer/scene/fields.h"

namespace scenesound::core::view {

/// What is drawn over a world, in its coordinates.
struct Sketch {
    struct Stroke {
        Vector3 from;
        Vector3 to;
        Color color;
        float width; ///< In pixels, at a scale of 1.
    };

    /// A surface that shows mostly at its rim, as a bubble does.
    struct Shell {
        Affine fromSphere;
        Color color;
    };

    struct Label {
        Vector3 position;
        Color color;
        std::string text;
    };

    std::vector<Stroke> strokes;
    std::vector<Shell> shells;
    std::vector<Label> labels; ///< The first win where they would cover each other.
};

} // namespace scenesound::core::view
