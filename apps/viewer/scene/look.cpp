#include "apps/viewer/scene/look.h"

#include "scenegraph/text.h"

namespace scenesound::core::view {

namespace {

float shareIn(const Node& node, std::string_view field)
{
    return std::clamp(numberIn(node, field), 0.0F, 1.0F);
}

/// By the Phong terms that come nearest.
void readPhysicalMaterial(const Node& material, Look& look)
{
    const float smoothness = 1 - shareIn(material, "roughness");
    const float metallic = shareIn(material, "metallic");
    look.diffuse = colorIn(material, "baseColor");
    look.specular =
        smoothness * (metallic * look.diffuse + Eigen::Vector3f::Constant(0.3F * (1 - metallic)));
    look.shininess = std::max(smoothness * smoothness, 0.02F);
    look.ambientIntensity = 0.2F;
    look.texture = childIn(material, "baseTexture");
}

void readMaterial(const Node& material, Look& look)
{
    const std::string_view type = standardTypeOf(material);
    if (!type.ends_with("Material")) {
        return;
    }
    look.opacity = 1 - shareIn(material, "transparency");
    look.emissive = colorIn(material, "emissiveColor");
    look.isLit = type != "UnlitMaterial";

    if (!look.isLit) {
        look.diffuse = look.emissive;
        look.texture = childIn(material, "emissiveTexture");
    } else if (type == "PhysicalMaterial") {
        readPhysicalMaterial(material, look);
    } else {
        look.diffuse = colorIn(material, "diffuseColor");
        look.specular = colorIn(material, "specularColor");
        look.ambientIntensity = shareIn(material, "ambientIntensity");
        look.shininess = shareIn(material, "shininess");
        look.texture = childIn(material, "diffuseTexture");
    }
}

/// Of a MultiTexture or a MultiTextureTransform only the first counts.
Node* firstLayerOf(Node* node, std::string_view field, Dependencies& dependencies)
{
    const Nodes* layers = node != nullptr ? node->find<Nodes>(field) : nullptr;
    if (layers == nullptr) {
        return node;
    }
    dependencies.watch(*node);
    return layers->empty() ? nullptr : &layers->front()->actual();
}

/// X3D 18.4.8.
Eigen::Matrix3f textureTransformOf(const Node& node)
{
    const auto pairIn = [&node](std::string_view field) -> Vector2 {
        return vectorIn(node, field).head<2>();
    };
    const Eigen::Affine2d transform =
        Eigen::Translation2d(-pairIn("center")) * Eigen::Scaling(pairIn("scale")) *
        Eigen::Rotation2Dd(node.get<double>("rotation")) *
        Eigen::Translation2d(pairIn("center") + pairIn("translation"));
    return transform.matrix().cast<float>();
}

void readStrokes(const Node& appearance, Dependencies& dependencies, Look& look)
{
    const Node* lines = dependencies.watchChild(appearance, "lineProperties");
    if (lines != nullptr && standardTypeOf(*lines) == "LineProperties" &&
        lines->get<bool>("applied")) {
        look.lineWidth = std::max(numberIn(*lines, "linewidthScaleFactor"), 1.0F);
    }
    const Node* points = dependencies.watchChild(appearance, "pointProperties");
    if (points != nullptr && standardTypeOf(*points) == "PointProperties") {
        look.pointSize = std::max(std::min(numberIn(*points, "pointSizeScaleFactor"),
                                           numberIn(*points, "pointSizeMaxValue")),
                                  numberIn(*points, "pointSizeMinValue"));
    }
}

} // namespace

std::shared_ptr<Look> makeLook(Node& shape, Dependencies& dependencies)
{
    auto look = std::make_shared<Look>();
    dependencies.watch(shape);
    look->geometry = childIn(shape, "geometry");

    const Node* appearance = dependencies.watchChild(shape, "appearance");
    if (appearance == nullptr || standardTypeOf(*appearance) != "Appearance") {
        return look;
    }
    if (const Node* material = dependencies.watchChild(*appearance, "material")) {
        readMaterial(*material, *look);
    }
    if (look->texture == nullptr) {
        look->texture = childIn(*appearance, "texture");
        look->isColorReplaced = majorVersionOf(*appearance) < 4;
    }
    look->texture = firstLayerOf(look->texture, "texture", dependencies);

    Node* transform =
        firstLayerOf(childIn(*appearance, "textureTransform"), "textureTransform", dependencies);
    if (transform != nullptr && standardTypeOf(*transform) == "TextureTransform") {
        dependencies.watch(*transform);
        look->textureTransform = textureTransformOf(*transform);
    }

    if (const auto& mode = appearance->get<std::string>("alphaMode");
        isOneOf(mode, {"OPAQUE", "MASK"})) {
        look->alpha = mode == "MASK" ? Look::Alpha::Mask : Look::Alpha::Opaque;
        look->alphaCutoff = shareIn(*appearance, "alphaCutoff");
    }
    readStrokes(*appearance, dependencies, *look);
    return look;
}

} // namespace scenesound::core::view
