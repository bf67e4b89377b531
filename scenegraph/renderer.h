#pragma once

namespace scenesound::core {

class Scene;

/// A plug-in that presents a scene: as sound, as a picture, or otherwise. Any number can be
/// attached to one scene, since rendering never alters it. All calls are on the scene thread.
class Renderer {
public:
    virtual ~Renderer() = default;

    /// The scene must have started, and must outlive the attachment.
    virtual void attachToScene(Scene& scene) = 0;

    /// Presents the scene as it is now. The host calls this after each step of the scene's clock.
    virtual void renderFrame() = 0;

    virtual void detachFromScene() = 0;
};

} // namespace scenesound::core
