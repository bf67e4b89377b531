#include "renderer/engine/world.h"

#include "scenegraph/parsers/scene_loader.h"
#include "scenegraph/text.h"

namespace scenesound {
namespace {

Viewpoint& findViewpoint(const Scene& scene, const std::string& wanted)
{
    if (auto* named = dynamic_cast<Viewpoint*>(scene.findNode(wanted))) {
        return *named;
    }

    std::string known;
    for (const auto& node : scene.nodes()) {
        auto* viewpoint = dynamic_cast<Viewpoint*>(node.get());
        if (viewpoint == nullptr) {
            continue;
        }
        const std::string_view description = trimmed(viewpoint->description());
        if (description == trimmed(wanted)) {
            return *viewpoint;
        }
        if (!node->name().empty() || !description.empty()) {
            appendToList(known, inQuotes(node->name().empty() ? description : node->name()));
        }
    }
    throw ArgumentError("no Viewpoint is named or described as " + inQuotes(wanted) +
                        "; the scene has " + (known.empty() ? "none with a name" : known));
}

} // namespace

World::World(const std::filesystem::path& file, const WorldSettings& settings,
             Diagnostics& diagnostics, SoundRenderer* backEnd)
    : media_(settings.media), nodes_(media_), scene_(diagnostics, settings.limits),
      soundSystem_(settings.sound, backEnd)
{
    loadScene(scene_, nodes_, file);
    events_.emplace(settings.events, scene_, nodes_, settings.loadTime);
    Viewpoint* viewpoint =
        settings.viewpoint ? &findViewpoint(scene_, *settings.viewpoint) : nullptr;

    scene_.events().start(settings.loadTime);
    if (viewpoint != nullptr) {
        scene_.events().send({viewpoint->bindEvent()});
    }
    events_->advanceTo(settings.loadTime);

    soundSystem_.attachToScene(scene_);
    soundSystem_.setFixedListener(settings.listener);
    renderFrame();
}

void World::advanceTo(double elapsed)
{
    events_->advanceTo(scene_.events().loadTime() + elapsed);
    renderFrame();
}

void World::renderFrame()
{
    soundSystem_.renderFrame();
    scene_.setViewerPosition(toTuple(tree().listener().position()));
}

} // namespace scenesound
