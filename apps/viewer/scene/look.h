#pragma once

#include "apps/viewer/scene/node_cache.h"

namespace scenesound::core::view {

/// What a Shape holds: its geometry node, and its Appearance as the terms of the lighting equation
/// (X3D 17.2.2).
struct Look {
    enum class Alpha : std::uint8_t { Automatic, Opaque, Mask };

    Node* geometry = nullptr;

    bool isLit = false;
    Eigen::Vector3f diffuse = Eigen::Vector3f::Ones(); ///< If it is not lit, its whole colour.
    Eigen::Vector3f specular = Eigen::Vector3f::Zero();
    Eigen::Vector3f emissive = Eigen::Vector3f::Zero();
    float ambientIntensity = 0;
    float shininess = 0;
    float opacity = 1;

    Node* texture = nullptr;
    Eigen::Matrix3f textureTransform = Eigen::Matrix3f::Identity();

    /// Before X3D 4 a coloured texture takes the place of the diffuse colour. A grey one, and any
    /// since, is multiplied by it.
    bool isColorReplaced = false;

    Alpha alpha = Alpha::Automatic;
    float alphaCutoff = 0.5F;
    float lineWidth = 1;
    float pointSize = 1;
};

std::shared_ptr<Look> makeLook(Node& shape, Dependencies& dependencies);

} // namespace scenesound::core::view
