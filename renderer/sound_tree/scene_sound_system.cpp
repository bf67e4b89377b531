#include "renderer/sound_tree/scene_sound_system.h"

#include "nodes/sound/processors.h"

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
    reportedRevision_ = 0;
    compressors_.clear();
    if (backEnd_ != nullptr) {
        tree_->setOutputChannels(backEnd_->outputChannels());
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
    tree_.value().setOutputChannels(backEnd.outputChannels());
    backEnd.initialize(*tree_);
    tree_->listAllSources();
    backEnd.processUpdate();
    backEnd_ = &backEnd;
}

void SceneSoundSystem::reportToScene()
{
    const AudioGraph& graph = tree_.value().graph();
    if (std::exchange(reportedRevision_, graph.revision()) != graph.revision()) {
        compressors_.clear();
        for (const GraphNode* node : graph.nodes()) {
            auto* audio = dynamic_cast<AudioNode*>(node->node);
            if (audio != nullptr && graph.find(*audio) == node) {
                audio->reportChannels(node->workingChannels);
                if (dynamic_cast<DynamicsCompressor*>(audio) != nullptr) {
                    compressors_.push_back(node);
                }
            }
        }
    }

    for (const GraphNode* node : compressors_) {
        static_cast<DynamicsCompressor*>(node->node)
            ->reportReduction(backEnd_ != nullptr ? backEnd_->reductionOf(*node) : 0);
    }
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
