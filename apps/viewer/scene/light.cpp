#include "apps/viewer/scene/light.h"

#include "apps/viewer/scene/fields.h"
#include "scenegraph/text.h"

#include <numbers>

namespace scenesound::core::view {

std::optional<Light> lightOf(const ShownNode& shown)
{
    const Node& node = *shown.node;
    const std::string_view type = standardTypeOf(node);
    if (!isOneOf(type, {"DirectionalLight", "PointLight", "SpotLight"}) || !node.get<bool>("on")) {
        return std::nullopt;
    }

    Light light;
    light.color = colorIn(node, "color");
    light.intensity = numberIn(node, "intensity");
    light.ambientIntensity = numberIn(node, "ambientIntensity");
    if (!node.get<bool>("global")) {
        light.scopeBegin = shown.scopeBegin;
        light.scopeEnd = shown.scopeEnd;
    }
    if (type != "PointLight") {
        light.direction = (shown.toWorld.linear() * vectorIn(node, "direction")).normalized();
    }
    if (type != "DirectionalLight") {
        const double scale = scaleOf(shown.toWorld);
        light.location = shown.toWorld * vectorIn(node, "location");
        light.radius = scale * node.get<double>("radius");
        light.attenuation =
            vectorIn(node, "attenuation").cwiseQuotient(Vector3(1, scale, scale * scale));
    }
    if (type == "SpotLight") {
        constexpr float pi = std::numbers::pi_v<float>;
        light.beamWidth = hasVrmlDefault(node, "beamWidth") ? pi / 2 : numberIn(node, "beamWidth");
        light.cutOffAngle =
            hasVrmlDefault(node, "cutOffAngle") ? pi / 4 : numberIn(node, "cutOffAngle");
    }
    return light;
}

} // namespace scenesound::core::view
