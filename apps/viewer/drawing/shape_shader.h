#pragma once

#include "apps/viewer/drawing/gl.h"
#include <tuple>

namespace scenesound::core::view {

/// The standard's lighting equation for each pixel, in the eye's coordinates (X3D 17.2.2.4).
///
/// There is one for each combination of features, since a software renderer pays for every branch
/// whether it is taken or not.
struct ShapeShader {
    static constexpr std::size_t mostLights = 16;
    static constexpr std::size_t vectorsPerLight = 5;

    enum Attribute : GLuint { Position, Normal, TextureCoordinates, VertexColor };

    struct Features {
        std::size_t directionalLights = 0; ///< They come first in `lights`.
        std::size_t localLights = 0;
        bool isLit = false;
        bool isShiny = false;
        bool isTextured = false;
        bool isSphereMapped = false;
        bool isMasked = false;
        bool hasFog = false;

        bool operator<(const Features& other) const { return tied() < other.tied(); }

    private:
        [[nodiscard]] std::tuple<std::size_t, std::size_t, bool, bool, bool, bool, bool, bool>
        tied() const
        {
            return {directionalLights, localLights,    isLit,    isShiny,
                    isTextured,        isSphereMapped, isMasked, hasFog};
        }
    };

    explicit ShapeShader(const Features& features);

    Program program;
    Uniform projection = program.uniform("projection");
    Uniform toEye = program.uniform("toEye");
    Uniform normalToEye = program.uniform("normalToEye");
    Uniform textureTransform = program.uniform("textureTransform");
    Uniform farthest = program.uniform("farthest");
    Uniform diffuse = program.uniform("diffuse");   ///< With the opacity.
    Uniform specular = program.uniform("specular"); ///< With the exponent.
    Uniform emissive = program.uniform("emissive"); ///< With the ambient intensity.
    Uniform isColorReplaced = program.uniform("isColorReplaced");
    Uniform alphaCutoff = program.uniform("alphaCutoff");
    Uniform fog = program.uniform("fog"); ///< Colour and range. A negative range is exponential.

    /// For each: colour and intensity; direction and ambient intensity; location and radius;
    /// attenuation; beam width and cut-off angle.
    Uniform lights = program.uniform("lights");
};

} // namespace scenesound::core::view
