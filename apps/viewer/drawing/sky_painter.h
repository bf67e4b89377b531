#pragma once

#include "apps/viewer/drawing/textures.h"
#include "apps/viewer/scene/camera.h"

namespace scenesound::core::view {

/// What is made of a Background or a TextureBackground (X3D 24.2.1).
struct Sky {
    static std::shared_ptr<Sky> of(Node& background, Dependencies& dependencies,
                                   Textures& textures);

    /// From straight up to straight down.
    std::shared_ptr<Texture> gradient;

    /// Front, back, left, right, top and bottom. Each has a texture, a texture node or nothing.
    std::array<std::shared_ptr<Texture>, 6> panorama;
    std::array<Node*, 6> panoramaNodes{};
};

/// Draws a Sky on a cube round the camera, wherever nothing has been drawn yet.
class SkyPainter {
public:
    SkyPainter();

    /// `orientation` is how the node is turned in the world.
    void paint(const Sky& sky, const Matrix3& orientation, Camera camera, Textures& textures) const;

private:
    Program program_;
    GlObject array_{GlObject::Kind::VertexArray};
};

} // namespace scenesound::core::view
