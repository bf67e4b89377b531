#include "renderer/engine/world.h"

#include "nodes/grouping/places.h"

namespace scenesound {
namespace {

UrlSettings withLimits(UrlSettings urls, const Limits& limits)
{
    urls.downloadMebibytes = limits.fileMebibytes;
    return urls;
}

} // namespace

World::World(const std::filesystem::path& file, const WorldSettings& settings,
             Diagnostics& diagnostics, SoundRenderer* backEnd)
    : resolver_(withLimits(settings.urls, settings.limits)), media_(settings.media, resolver_),
      nodes_(media_, settings.scripts), scene_(diagnostics, nodes_, resolver_, settings.limits),
      soundSystem_(settings.sound, backEnd)
{
    scene_.load(scene_.documents().openMain(file.string()));
    scene_.events().start(settings.loadTime);
    if (settings.viewpoint) {
        Node& viewpoint = NodeCatalog::of<Viewpoint>(scene_, "Viewpoint").find(*settings.viewpoint);
        scene_.events().send({static_cast<Viewpoint&>(viewpoint).bindEvent()});
    }
    showViewerAtLoad(settings.listener);

    events_.emplace(settings.events, settings.touches, scene_);
    events_->advanceTo(settings.loadTime);
    showViewerAtLoad(settings.listener);

    soundSystem_.attachToScene(scene_);
    soundSystem_.setFixedListener(settings.listener);
    renderFrame();
}

World::~World()
{
    try {
        scene_.events().runCascade([this] { scene_.shutDown(); });
    } catch (const std::exception& error) {
        scene_.diagnostics().warn({}, std::string("the scene's end has failed: ") + error.what());
    }
}

void World::advanceTo(double elapsed)
{
    events_->advanceTo(scene_.events().loadTime() + elapsed);
    renderFrame();
}

/// Sensors see the viewer of the last frame. At the load there has been none, and what they start
/// then must still start at time 0.
void World::showViewerAtLoad(const std::optional<Affine>& fixedPose)
{
    Affine pose = poseOf({});
    if (const Viewpoint* bound = Viewpoint::boundIn(scene_)) {
        pose = placementOf(*bound) * bound->pose();
    }
    if (showViewer(fixedPose.value_or(pose))) {
        scene_.events().advanceTo(scene_.events().now());
    }
}

bool World::showViewer(const Affine& pose)
{
    const Viewer viewer{toTuple(Vector3(pose.translation())),
                        toTuple(Rotation(withoutScale(pose.linear())))};
    const bool isNew = scene_.viewer() != viewer && pose.matrix().allFinite();
    if (isNew) {
        scene_.setViewer(viewer);
    }
    return isNew;
}

void World::renderFrame()
{
    soundSystem_.renderFrame();
    showViewer(tree().listener().pose());
    scene_.collectGarbage();
}

} // namespace scenesound
