#pragma once

#include "apps/viewer/drawing/render_target.h"
#include "apps/viewer/drawing/shape_painter.h"
#include "apps/viewer/drawing/sketch_painter.h"
#include "apps/viewer/drawing/sky_painter.h"
#include "renderer/engine/world.h"

#include <scenesound/scene.h>

namespace scenesound::core::view {

/// The Renderer that draws a scene as its listener sees it, off the screen. An OpenGL context must
/// be current for as long as it exists.
class Picture : public scenesound::Renderer {
public:
    /// They take effect in the next frame.
    struct Settings {
        Size size;
        int samples = 0;
        float pixelScale = 1;
        double zoom = 1;
        bool isAirClear = false; ///< Then there is no fog, and no limit to how far one sees.
        std::optional<bool> hasHeadlight; ///< Otherwise as the NavigationInfo asks.
        bool isHidden = false;            ///< The scene is then only followed, and not drawn.
        Textures::Timing movies;
    };

    void attachToScene(const scenesound::Scene& scene) override;
    void renderFrame() override;
    void detachFromScene() override;

    // These need an attached scene.

    [[nodiscard]] World& world() const { return *world_; }
    [[nodiscard]] const DisplayList& displayList() const { return belongings_->list; }

    // These are of the last frame.

    [[nodiscard]] const Camera& camera() const { return camera_; }
    [[nodiscard]] const NavigationRules& rules() const { return rules_; }

    /// Null until a frame has been drawn.
    [[nodiscard]] const RenderTarget* target() const { return target_ ? &*target_ : nullptr; }

    void overlay(const Sketch& sketch);

    [[nodiscard]] std::size_t uploadedBytes() const { return shapePainter_.uploadedBytes(); }

    Settings settings;

private:
    /// What points into the scene, and must go before it.
    struct Belongings {
        DisplayList list;
        Textures textures;
        NodeCache<Sky> skies;
        std::chrono::steady_clock::time_point sweptAt;
    };

    void follow();
    void sweep();
    void draw();
    [[nodiscard]] Atmosphere atmosphere() const;

    World* world_ = nullptr;
    std::optional<Belongings> belongings_;
    NavigationRules rules_;
    Camera camera_;

    std::optional<RenderTarget> target_;
    SkyPainter skyPainter_;
    ShapePainter shapePainter_;
    SketchPainter sketchPainter_;
};

} // namespace scenesound::core::view
