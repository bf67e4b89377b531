#include "looks.h"

#include <algorithm>
#include <numbers>

namespace raytracer {

namespace {

using scenesound::Node;

/// Colours that blend from one angle to the next. The first is that of the angle 0.
Color gradientAt(const std::vector<double>& colors, const std::vector<double>& angles, double angle)
{
    const auto colorAt = [&colors](std::size_t index) {
        index = 3 * std::min(index, colors.size() / 3 - 1);
        return Color{colors[index], colors[index + 1], colors[index + 2]};
    };

    double before = 0;
    for (std::size_t index = 0; index < angles.size(); before = angles[index++]) {
        if (angle < angles[index]) {
            return mix(colorAt(index), colorAt(index + 1),
                       (angle - before) / (angles[index] - before));
        }
    }
    return colorAt(angles.size());
}

Node heldBy(const Node& node, std::string_view field)
{
    return node && node.has(field) ? node.get(field).node() : Node();
}

} // namespace

Material::Material(const Node& node)
{
    const std::string type = node ? node.type() : "";
    if (type == "Material" || type == "TwoSidedMaterial") {
        isLit = true;
        diffuseColor = node.get("diffuseColor").vec3();
        specularColor = node.get("specularColor").vec3();
        ambientIntensity = node.get("ambientIntensity").number();
        shininess = node.get("shininess").number();
    } else if (type == "PhysicalMaterial") {
        isLit = true;
        diffuseColor = node.get("baseColor").vec3();
        specularColor = diffuseColor * node.get("metallic").number();
        shininess = 1 - node.get("roughness").number();
    } else if (type != "UnlitMaterial") {
        return;
    }
    emissiveColor = node.get("emissiveColor").vec3();
    transparency = std::clamp(node.get("transparency").number(), 0.0, 1.0);
}

std::optional<Light> Light::of(const scenesound::PlacedNode& placed)
{
    const Node& node = placed.node;
    if (!node.get("on").isTrue()) {
        return std::nullopt;
    }

    Light light;
    light.color = node.get("color").vec3();
    light.intensity = node.get("intensity").number();
    light.ambientIntensity = node.get("ambientIntensity").number();
    if (node.has("direction")) {
        light.direction =
            normalized(placed.toWorld.transformDirection(node.get("direction").vec3()));
    }
    if (node.has("location")) {
        light.location = placed.toWorld.transformPoint(node.get("location").vec3());
        light.radius =
            length(placed.toWorld.transformDirection({node.get("radius").number(), 0, 0}));
        light.attenuation = node.get("attenuation").vec3();
    }
    if (node.has("cutOffAngle")) {
        light.cutOffAngle = node.get("cutOffAngle").number();
        light.beamWidth = std::min(node.get("beamWidth").number(), light.cutOffAngle);
    }
    if (!node.get("global").isTrue()) {
        light.scopeBegin = placed.scopeBegin;
        light.scopeEnd = placed.scopeEnd;
    }
    return light;
}

Sky::Sky(const Node& background)
{
    if (background) {
        skyColor = background.get("skyColor").numbers;
        skyAngle = background.get("skyAngle").numbers;
        groundColor = background.get("groundColor").numbers;
        groundAngle = background.get("groundAngle").numbers;
    }
}

Color Sky::colorTowards(const Vec3& direction) const
{
    const double fromTop = std::acos(std::clamp(direction.y, -1.0, 1.0));
    const double fromBottom = std::numbers::pi - fromTop;
    if (!groundColor.empty() && !groundAngle.empty() && fromBottom < groundAngle.back()) {
        return gradientAt(groundColor, groundAngle, fromBottom);
    }
    return skyColor.empty() ? Color() : gradientAt(skyColor, skyAngle, fromTop);
}

Looks looksOf(const scenesound::Scene& scene, const std::vector<scenesound::PlacedNode>& lights,
              const std::vector<Node>& shapes)
{
    Looks looks{scene.viewer(), std::numbers::pi / 4, Sky(scene.bound("Background"))};
    if (const Node viewpoint = scene.bound("Viewpoint");
        viewpoint && viewpoint.type() == "Viewpoint") {
        looks.fieldOfView = std::clamp(viewpoint.get("fieldOfView").number(), 0.001, 3.1);
    }

    if (const Node navigation = scene.bound("NavigationInfo");
        !navigation || navigation.get("headlight").isTrue()) {
        looks.lights.push_back({.direction = looks.camera.forward});
    }
    for (const scenesound::PlacedNode& placed : lights) {
        if (const auto light = Light::of(placed)) {
            looks.lights.push_back(*light);
        }
    }
    for (const Node& shape : shapes) {
        looks.materials.emplace_back(heldBy(heldBy(shape, "appearance"), "material"));
    }
    return looks;
}

} // namespace raytracer
