#pragma once

#include "renderer/dsp/bands.h"
#include "scenegraph/node.h"

namespace scenesound::core {

/// What a surface does to sound. All are shares of the intensity, from 0 to 1.
struct Material {
    /// Of a surface that says nothing of itself: the mean of a furnished room, on a solid wall.
    static Material standard();

    /// Nothing for a name that is not among `names()`.
    static std::optional<Material> named(std::string_view name);

    /// With commas between them.
    static std::string names();

    [[nodiscard]] Bands reflected() const { return 1 - absorption.max(transmission); }
    [[nodiscard]] Bands mirrored() const { return reflected() * (1 - scattering); }

    bool operator==(const Material& other) const
    {
        return (absorption == other.absorption && scattering == other.scattering &&
                transmission == other.transmission)
            .all();
    }

    Bands absorption;   ///< All that is not reflected, with what passes through.
    Bands scattering;   ///< Of what is reflected: what goes in all directions.
    Bands transmission; ///< What passes through.
};

/// A Shape's material, and the nodes whose changes may make it another.
struct ShapeMaterial {
    /// By its AcousticProperties (X3D 12.4.1), and then by metadata. It warns of what it cannot
    /// use.
    explicit ShapeMaterial(Node& shape);

    Material material = Material::standard();
    Nodes sources;
    bool isStated = false; ///< Whether the scene has said anything of it.
};

/// The node in an SFNode field, or the one that it stands for. Null without that field or a node.
Node* actualNodeIn(const Node& holder, std::string_view field);

} // namespace scenesound::core
