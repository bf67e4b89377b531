#pragma once

#include "apps/viewer/scene/figure.h"
#include "apps/viewer/scene/glyphs.h"
#include "apps/viewer/scene/light.h"
#include "apps/viewer/scene/look.h"

namespace scenesound::core::view {

/// A Shape in one of its places.
struct PlacedShape {
    const Figure* figure;
    const Look* look;
    Affine toWorld;
    Box3 bounds;       ///< In world space.
    std::size_t entry; ///< Among the shown nodes. For a proxy, that of its Collision.
    bool isVisible;    ///< A proxy is not.
    bool isObstacle;
};

/// A scene laid out flat, to be drawn, pointed at and run into. All that it gives holds until the
/// scene's next step. The scene must outlive it.
class DisplayList {
public:
    /// Takes in the scene as a viewer at that pose is shown it. Only geometry that has changed is
    /// tessellated anew.
    void update(Scene& scene, const Affine& viewer);

    /// See NodeCache.
    void sweep();

    [[nodiscard]] const std::vector<ShownNode>& shown() const { return shown_; }
    [[nodiscard]] const std::vector<PlacedShape>& shapes() const { return shapes_; }
    [[nodiscard]] const std::vector<Light>& lights() const { return lights_; }

    /// The entries of the pointing sensors and the Anchors.
    [[nodiscard]] const std::vector<std::size_t>& controls() const { return controls_; }

    /// Round all that can be seen.
    [[nodiscard]] const Box3& bounds() const { return bounds_; }

    /// The root is entry 0, and its own parent.
    [[nodiscard]] std::size_t parentOf(std::size_t entry) const
    {
        return entry == 0 ? 0 : shown_[entry].scopeBegin - 1;
    }

private:
    void addEntries(const Affine& viewer);
    void addShape(const ShownNode& shape, std::size_t entry, bool isVisible, bool isObstacle);

    Glyphs glyphs_;
    NodeCache<Look> looks_;
    NodeCache<Figure> figures_;

    std::vector<ShownNode> shown_;
    std::vector<PlacedShape> shapes_;
    std::vector<Light> lights_;
    std::vector<std::size_t> controls_;
    Box3 bounds_;
};

} // namespace scenesound::core::view
