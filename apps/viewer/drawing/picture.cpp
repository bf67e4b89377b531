#include "apps/viewer/drawing/picture.h"

#include "api/scene_link.h"
#include "nodes/environmental_effects/bindables.h"
#include "nodes/grouping/places.h"

namespace scenesound::core::view {

namespace {

/// Without it depths are as coarse as in an ordinary buffer.
void useFullDepthRange()
{
    if (epoxy_gl_version() >= 45 || epoxy_has_gl_extension("GL_ARB_clip_control")) {
        glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
    }
}

} // namespace

void Picture::attachToScene(const scenesound::Scene& scene)
{
    world_ = &detail::SceneLink::of(scene).world();
    belongings_.emplace();
    useFullDepthRange();
    follow();
}

void Picture::renderFrame()
{
    sweep();
    follow();
    if (!settings.isHidden) {
        draw();
    }
}

void Picture::detachFromScene()
{
    belongings_.reset();
    world_ = nullptr;
}

void Picture::overlay(const Sketch& sketch)
{
    if (target_) {
        target_->bind();
        sketchPainter_.paint(sketch, camera_, settings.pixelScale);
    }
}

void Picture::follow()
{
    Scene& scene = world_->scene();
    const Listener& listener = world_->tree().listener();
    belongings_->list.update(scene, listener.pose());
    rules_ = NavigationRules::of(scene, listener.viewpointPlacement());
    if (settings.isAirClear) {
        rules_.visibilityLimit = never;
    }

    camera_.pose = listener.pose();
    camera_.size = settings.size;
    camera_.setLens(Viewpoint::boundIn(scene), rules_, belongings_->list.bounds(), settings.zoom);
    world_->setAspectRatio(settings.size.aspectRatio());
}

/// What has left the scene was in use at the sweep before, so it takes two to be rid of it.
void Picture::sweep()
{
    constexpr std::chrono::seconds interval{2};

    const auto now = std::chrono::steady_clock::now();
    if (now - belongings_->sweptAt > interval) {
        belongings_->sweptAt = now;
        belongings_->list.sweep();
        belongings_->textures.sweep();
        belongings_->skies.sweep();
    }
}

void Picture::draw()
{
    if (!target_ || target_->size() != settings.size) {
        target_.emplace(settings.size, settings.samples);
    }
    target_->bind();
    glClearColor(0, 0, 0, 1);
    glClearDepth(0);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glDepthFunc(GL_GEQUAL);
    glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);

    Textures& textures = belongings_->textures;
    textures.beginFrame(settings.movies);
    const Atmosphere air = atmosphere();

    shapePainter_.paint(belongings_->list, camera_, air, textures, [&] {
        if (Node* background = world_->scene().bindingStack<Background>().top()) {
            const Sky* sky =
                belongings_->skies.get(*background, [&](Node& node, Dependencies& dependencies) {
                    return Sky::of(node, dependencies, textures);
                });
            skyPainter_.paint(*sky, withoutScale(placementOf(*background).linear()), camera_,
                              textures);
        }
    });
}

Atmosphere Picture::atmosphere() const
{
    Atmosphere air{settings.hasHeadlight.value_or(rules_.hasHeadlight), std::nullopt,
                   settings.pixelScale};
    if (const Node* fog = world_->scene().bindingStack<Fog>().top()) {
        const double range =
            std::min(fog->get<double>("visibilityRange") * scaleOf(placementOf(*fog)), 1e30);
        const bool isExponential = fog->get<std::string>("fogType") == "EXPONENTIAL";
        if (range > 0 && !settings.isAirClear) {
            air.fog =
                joined(colorIn(*fog, "color"), static_cast<float>(isExponential ? -range : range));
        }
    }
    return air;
}

} // namespace scenesound::core::view
