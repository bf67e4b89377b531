#pragma once

#include "apps/viewer/drawing/gl.h"
#include "apps/viewer/overlays/sketch.h"
#include "apps/viewer/scene/camera.h"

namespace scenesound::core::view {

/// Draws the strokes and shells of a Sketch into a picture that has its depths. Strokes that the
/// world hides show through faintly.
class SketchPainter {
public:
    SketchPainter();

    void paint(const Sketch& sketch, const Camera& camera, float pixelScale);

private:
    void paintShells(const Sketch& sketch, const Camera& camera) const;
    void paintStrokes(const Sketch& sketch, const Camera& camera, float pixelScale);

    Program shellProgram_;
    Program strokeProgram_;
    GlObject shellArray_{GlObject::Kind::VertexArray};
    GlObject strokeArray_{GlObject::Kind::VertexArray};
    std::array<AttributeBuffer, 3> strokeBuffers_;
};

} // namespace scenesound::core::view
