#include "renderer/sound_tree/scene_sound_system.h"

namespace scenesound::core {

SceneSoundSystem::SceneSoundSystem(SoundSettings settings, SoundRenderer* backEnd)
    : settings_(std::move(settings)), backEnd_(backEnd)
{
}

SceneSoundSystem::~SceneSoundSystem()
{
    detachFromScene();
}

void SceneSoundSystem::attachToScene(Scene& scene)
{
    detachFromScene();
    tree_.emplace(scene, settings_);
    if (backEnd_ != nullptr) {
        backEnd_->initialize(*tree_);
    }
}

void SceneSoundSystem::renderFrame()
{
    tree_.value().evaluate();
    if (backEnd_ != nullptr) {
        backEnd_->processUpdate();
    }
}

void SceneSoundSystem::detachFromScene()
{
    if (tree_ && backEnd_ != nullptr) {
        backEnd_->deinitialize();
    }
    tree_.reset();
}

void SceneSoundSystem::replaceBackEnd(SoundRenderer& backEnd)
{
    backEnd.initialize(tree_.value());
    tree_->listAllSources();
    backEnd.processUpdate();
    backEnd_ = &backEnd;
}

void SceneSoundSystem::setNavigationOffset(const Affine& offset)
{
    tree_.value().listener().setNavigationOffset(offset);
}

void SceneSoundSystem::setFixedListener(const std::optional<Affine>& pose)
{
    tree_.value().listener().setFixedPose(pose);
}

} // namespace scenesound::core
