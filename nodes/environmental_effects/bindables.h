#pragma once

#include "scenegraph/scene.h"

// These have no sound, but their isBound and bindTime may start one.

namespace scenesound::core {

/// Background and TextureBackground, which share one stack (X3D 24.2.1).
class Background : public BindableNode {
public:
    Background(Scene& scene, const NodeType& type)
        : BindableNode(scene, type, scene.bindingStack<Background>())
    {
    }
};

/// X3D 24.4.2.
class Fog : public BindableNode {
public:
    Fog(Scene& scene, const NodeType& type) : BindableNode(scene, type, scene.bindingStack<Fog>())
    {
    }
};

} // namespace scenesound::core
