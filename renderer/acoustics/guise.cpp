#include "renderer/acoustics/guise.h"

#include "scenegraph/text.h"

namespace scenesound::core {
namespace {

bool showsColourIn(const Node& material, std::string_view field)
{
    const auto* colour = material.find<Tuple>(field);
    return colour != nullptr && toVector(*colour).maxCoeff() > 0;
}

} // namespace

Guise guiseOf(const Node& shape)
{
    const Node* appearance = actualNodeIn(shape, "appearance");
    const Node* geometry = actualNodeIn(shape, "geometry");
    if (appearance == nullptr || geometry == nullptr) {
        return Guise::Thing;
    }

    const Node* material = actualNodeIn(*appearance, "material");
    if (material == nullptr) {
        return actualNodeIn(*appearance, "texture") != nullptr ? Guise::Picture : Guise::Thing;
    }

    const auto* transparency = material->find<double>("transparency");
    if (transparency != nullptr && *transparency >= 0.5 &&
        isOneOf(geometry->type().name(), {"Sphere", "Cylinder", "Cone"})) {
        return Guise::Bubble;
    }

    const bool takesLight =
        showsColourIn(*material, "diffuseColor") || showsColourIn(*material, "baseColor");
    return !takesLight && showsColourIn(*material, "emissiveColor") ? Guise::Picture : Guise::Thing;
}

bool isOnlyForTheEye(const Obstacle& obstacle, Guise guise)
{
    // In metres.
    constexpr double leastSkySide = 80;
    constexpr double lowestSkyTop = 20;

    if (guise != Guise::Picture) {
        return guise == Guise::Bubble;
    }
    return (obstacle.size.array() >= leastSkySide).count() >= 2 &&
           obstacle.hull->bounds.transformed(obstacle.toWorld).max().y() >= lowestSkyTop;
}

} // namespace scenesound::core
