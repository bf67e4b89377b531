#pragma once

#include "apps/viewer/drawing/shape_shader.h"
#include "apps/viewer/drawing/textures.h"
#include "apps/viewer/scene/camera.h"
#include "apps/viewer/scene/display_list.h"

namespace scenesound::core::view {

/// What lies over all the shapes of a frame.
struct Atmosphere {
    bool hasHeadlight = true;
    std::optional<Eigen::Vector4f> fog; ///< As the ShapeShader has it.
    float pixelScale = 1;               ///< How many pixels the thinnest line is wide.
};

/// Draws the opaque shapes in the scene's order, and then the translucent ones from far to near.
class ShapePainter {
public:
    /// `paintSky` is called between the two, when it has least to fill.
    void paint(const DisplayList& list, const Camera& camera, const Atmosphere& atmosphere,
               Textures& textures, const std::function<void()>& paintSky);

    /// How many bytes of geometry OpenGL has been given so far.
    [[nodiscard]] std::size_t uploadedBytes() const { return uploadedBytes_; }

private:
    struct Job {
        const PlacedShape* shape;
        const Texture* texture;
        double depth;
    };

    struct Frame {
        const Camera& camera;
        const Atmosphere& atmosphere;
        Affine toEye;
        Eigen::Matrix4f projection;
        std::vector<Light> lights;
    };

    void paint(const Job& job, bool isBlended, const Frame& frame);
    void chooseLights(const PlacedShape& shape, const Frame& frame,
                      ShapeShader::Features& features);
    const ShapeShader& use(const ShapeShader::Features& features, const Frame& frame);
    const FigureBuffers& buffersOf(const Figure& figure);

    std::map<ShapeShader::Features, ShapeShader> shaders_;
    std::size_t uploadedBytes_ = 0;

    // What OpenGL has been told in this frame, so as not to tell it again.
    const ShapeShader* shaderInUse_ = nullptr;
    std::vector<const Light*> lightsInUse_;
    std::vector<const Light*> chosenLights_;
};

} // namespace scenesound::core::view
