#include "renderer/engine/world.h"

#include "nodes/grouping/places.h"
#include "renderer/engine/source_list.h"

namespace scenesound::core {
namespace {

UrlSettings withLimits(UrlSettings urls, const Limits& limits)
{
    urls.downloadMebibytes = limits.fileMebibytes;
    return urls;
}

} // namespace

World::World(const std::optional<std::filesystem::path>& file, const WorldSettings& settings,
             Diagnostics& diagnostics, SoundRenderer* backEnd)
    : resolver_(withLimits(settings.urls, settings.limits)), media_(settings.media, resolver_),
      nodes_(media_, settings.scripts), scene_(diagnostics, nodes_, resolver_, settings.limits),
      soundSystem_(settings.sound, backEnd)
{
    scene_.load(readMain(file, settings.loadTime));
    start(settings.loadTime, settings.viewpoint);
    showViewerAtLoad(settings.listener);

    events_.emplace(settings.events, settings.touches, scene_);
    events_->advanceTo(settings.loadTime);
    showViewerAtLoad(settings.listener);

    soundSystem_.attachToScene(scene_);
    soundSystem_.setFixedListener(settings.listener);
    if (settings.tracker) {
        head_.emplace(settings.tracker);
    }
    if (!settings.sound.shard.isWhole()) {
        pruner_.emplace();
    }
    renderFrame(0);
}

World::~World()
{
    try {
        scene_.shutDown();
    } catch (const std::exception& error) {
        scene_.diagnostics().warn({}, std::string("the scene's end has failed: ") + error.what());
    }
}

void World::advanceTo(double elapsed)
{
    step(elapsed, AnimationPruner::Heard::SourcesOfTree);
}

void World::hurryTo(double elapsed)
{
    if (!pruner_) {
        pruner_.emplace();
    }
    step(elapsed, AnimationPruner::Heard::Nothing);
}

void World::step(double elapsed, AnimationPruner::Heard heard)
{
    if (pruner_) {
        pruner_->follow(scene_, tree(), heard);
    }
    media_.inputs().readUpTo(elapsed);
    events_->advanceTo(scene_.events().loadTime() + elapsed);
    renderFrame(elapsed);
}

bool World::hasPendingEvents() const
{
    return !events_->isEmpty() || scene_.events().now() < lastListedStart_;
}

const Document& World::readMain(const std::optional<std::filesystem::path>& file, double loadTime)
{
    DocumentLibrary& documents = scene_.documents();
    if (!file) {
        return documents.parse("#X3D V4.0 utf8\nPROFILE Full\n", "");
    }
    if (!isSourceList(*file)) {
        return documents.openMain(file->string());
    }

    SourceList list = SourceList::read(*file, loadTime, resolver_, scene_.diagnostics());
    lastListedStart_ = loadTime + list.lastStart;
    return documents.parse(std::move(list.sceneText), file->string());
}

/// A Viewpoint that the files hold is bound in the place of the first, which then starts nothing.
/// One that a script makes can only be bound afterwards.
void World::start(double time, const std::optional<std::string>& viewpointName)
{
    const auto catalog = [this] { return NodeCatalog::of<Viewpoint>(scene_, "Viewpoint"); };
    if (!viewpointName) {
        scene_.events().start(time);
        return;
    }

    Viewpoint* chosen = nullptr;
    if (const NodeCatalog inFiles = catalog(); inFiles.knows(*viewpointName)) {
        chosen = &static_cast<Viewpoint&>(inFiles.find(*viewpointName));
        scene_.bindingStack<Viewpoint>().prefer(*chosen);
    }
    scene_.events().start(time);
    if (chosen == nullptr) {
        chosen = &static_cast<Viewpoint&>(catalog().find(*viewpointName));
    }
    scene_.events().send({chosen->bindEvent()});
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
                        toTuple(Rotation(withoutScale(pose.linear()))), aspectRatio_};
    const bool isNew = scene_.viewer() != viewer && pose.matrix().allFinite();
    if (isNew) {
        scene_.setViewer(viewer);
    }
    return isNew;
}

void World::renderFrame(double elapsed)
{
    if (head_) {
        soundSystem_.setHead(head_->advanceTo(elapsed));
    }
    soundSystem_.renderFrame();
    showViewer(tree().listener().pose());
    scene_.collectGarbage();
    soundSystem_.reportToScene();
}

} // namespace scenesound::core
