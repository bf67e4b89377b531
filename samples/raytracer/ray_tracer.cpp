#include "ray_tracer.h"

#include "shading.h"

namespace raytracer {

using scenesound::Node;

void RayTracer::attachToScene(const scenesound::Scene& scene)
{
    scene_ = &scene;
    needsArranging_ = true;
}

void RayTracer::renderFrame()
{
    const bool hasViewerMoved = looks_ && looks_->camera != scene_->viewer();
    if (needsArranging_ || (dependsOnViewer_ && hasViewerMoved)) {
        arrange();
    }

    // Interpolators send their values at every step, changed or not, so these are compared.
    if (Looks looks = looksOf(*scene_, lights_, shapes_); looks != looks_) {
        paint(surfaces_, looks, picture_);
        looks_ = std::move(looks);
        ++tracedFrames_;
    }
}

void RayTracer::detachFromScene()
{
    subscriptions_.clear();
    watched_.clear();
    shapes_.clear();
    lights_.clear();
    surfaces_ = Surfaces();
    scene_ = nullptr;
}

void RayTracer::arrange()
{
    subscriptions_.clear();
    watched_.clear();
    shapes_.clear();
    lights_.clear();
    looks_.reset();
    surfaces_.clear();
    needsArranging_ = false;
    dependsOnViewer_ = false;

    const std::vector<scenesound::PlacedNode> shown = scene_->shown();
    for (std::size_t place = 0; place < shown.size(); ++place) {
        const Node& node = shown[place].node;
        const std::string type = node.type();
        if (type == "DirectionalLight" || type == "PointLight" || type == "SpotLight") {
            lights_.push_back(shown[place]);
        } else if (node.has("visible") || node == scene_->root()) {
            watchForArrangement(node);
        }
        if (type == "Shape") {
            addShape(shown[place], place);
        }
        dependsOnViewer_ = dependsOnViewer_ || type == "Billboard" || type == "LOD";
    }
    surfaces_.commit();
}

void RayTracer::addShape(const scenesound::PlacedNode& placed, std::size_t place)
{
    const Node geometry = placed.node.get("geometry").node();
    if (!geometry || !placed.node.get("visible").isTrue()) {
        return;
    }
    if (surfaces_.add(geometry, placed.toWorld, place)) {
        shapes_.push_back(placed.node);
    }
    if (!watched_.insert(geometry).second) {
        return;
    }

    const auto outdate = [this, geometry](std::string_view) {
        surfaces_.forget(geometry);
        needsArranging_ = true;
    };
    subscriptions_.push_back(geometry.watch(outdate));
    for (const char* field : {"coord", "color", "normal"}) {
        if (const Node part = geometry.has(field) ? geometry.get(field).node() : Node()) {
            subscriptions_.push_back(part.watch(outdate));
        }
    }
}

void RayTracer::watchForArrangement(const Node& node)
{
    if (watched_.insert(node).second) {
        subscriptions_.push_back(node.watch([this](std::string_view) { needsArranging_ = true; }));
    }
}

} // namespace raytracer
