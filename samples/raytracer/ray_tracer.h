#pragma once

#include "looks.h"
#include "picture.h"
#include "surfaces.h"

#include <set>

namespace raytracer {

/// A second Renderer beside the sound system. It follows the scene's events, and so walks the graph
/// only when a group has changed, and traces only when the picture has.
class RayTracer : public scenesound::Renderer {
public:
    RayTracer(int width, int height) : picture_{width, height} {}

    void attachToScene(const scenesound::Scene& scene) override;
    void renderFrame() override;
    void detachFromScene() override;

    /// Of the last frame.
    [[nodiscard]] const Picture& picture() const { return picture_; }

    [[nodiscard]] int tracedFrames() const { return tracedFrames_; }

private:
    void arrange();
    void addShape(const scenesound::PlacedNode& placed, std::size_t place);
    void watchForArrangement(const scenesound::Node& node);

    const scenesound::Scene* scene_ = nullptr;
    std::set<scenesound::Node> watched_;
    std::vector<scenesound::Subscription> subscriptions_;
    bool needsArranging_ = true;
    bool dependsOnViewer_ = false;

    Surfaces surfaces_;
    std::vector<scenesound::Node> shapes_; ///< One for each of the surfaces.
    std::vector<scenesound::PlacedNode> lights_;
    std::optional<Looks> looks_; ///< Those of the picture, if it is up to date otherwise.

    Picture picture_;
    int tracedFrames_ = 0;
};

} // namespace raytracer
