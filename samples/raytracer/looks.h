#pragma once

#include "vectors.h"

#include <scenesound/scene.h>

#include <optional>

namespace raytracer {

// What the picture needs of a scene's nodes besides their surfaces. The names are the standard's.

struct Material {
    /// The node may be empty, which is plain white without any lighting.
    explicit Material(const scenesound::Node& node);

    bool operator==(const Material&) const = default;

    bool isLit = false;
    Color diffuseColor;
    Color emissiveColor{1, 1, 1};
    Color specularColor;
    double ambientIntensity = 0.2;
    double shininess = 0;
    double transparency = 0;
};

struct Light {
    /// Nothing if the light is off.
    static std::optional<Light> of(const scenesound::PlacedNode& placed);

    bool operator==(const Light&) const = default;

    Color color{1, 1, 1};
    double intensity = 1;
    double ambientIntensity = 0;

    // In world space. A light without a location is infinitely far away.
    std::optional<Vec3> location = {};
    Vec3 direction;
    double radius = 0;
    Vec3 attenuation{1, 0, 0};
    double beamWidth = 4;
    double cutOffAngle = 4;

    // The places that it shines on.
    std::size_t scopeBegin = 0;
    std::size_t scopeEnd = SIZE_MAX;
};

struct Sky {
    /// The node may be empty, which is black.
    explicit Sky(const scenesound::Node& background);

    bool operator==(const Sky&) const = default;

    [[nodiscard]] Color colorTowards(const Vec3& direction) const;

    std::vector<double> skyColor;
    std::vector<double> skyAngle;
    std::vector<double> groundColor;
    std::vector<double> groundAngle;
};

/// If two frames have the same, and no surface has changed, they are the same picture.
struct Looks {
    bool operator==(const Looks&) const = default;

    scenesound::Pose camera;
    double fieldOfView;
    Sky sky;
    std::vector<Light> lights = {};
    std::vector<Material> materials = {}; ///< One for each of the surfaces.
};

/// `shapes` are those of the surfaces, in order.
Looks looksOf(const scenesound::Scene& scene, const std::vector<scenesound::PlacedNode>& lights,
              const std::vector<scenesound::Node>& shapes);

} // namespace raytracer
