#pragma once

#include "renderer/sound_tree/sound_renderer.h"
#include "scenegraph/renderer.h"

namespace scenesound::core {

/// The Renderer that gives a scene sound. It keeps a SoundTree of the scene and hands each step of
/// it to a back end.
class SceneSoundSystem : public Renderer {
public:
    /// Without a back end the tree is just kept, to be looked at.
    SceneSoundSystem(SoundSettings settings, SoundRenderer* backEnd);
    SceneSoundSystem(const SceneSoundSystem&) = delete;
    SceneSoundSystem& operator=(const SceneSoundSystem&) = delete;
    ~SceneSoundSystem() override;

    void attachToScene(Scene& scene) override;
    void renderFrame() override;
    void detachFromScene() final;

    // These need an attached scene.

    [[nodiscard]] const SoundTree& tree() const { return tree_.value(); }

    /// Has another back end take up the sound at the scene's present time. The former gets no more
    /// updates, and it is for the caller to deinitialize it.
    void replaceBackEnd(SoundRenderer& backEnd);

    /// Has the nodes of the audio graph send `channelCount` and `reduction`. As this may change the
    /// scene, it is no part of rendering.
    void reportToScene();

    /// See SoundTree.
    void mute(std::set<std::uint64_t> ids) { tree_.value().mute(std::move(ids)); }

    /// See Listener. They take effect in the next frame.
    void setNavigationOffset(const Affine& offset);
    void setFixedListener(const std::optional<Affine>& pose);
    void setHead(const Affine& head) { tree_.value().listener().setHead(head); }

private:
    SoundSettings settings_;
    SoundRenderer* backEnd_;
    std::optional<SoundTree> tree_;
    std::uint64_t reportedRevision_ = 0;
    std::vector<const GraphNode*> compressors_;
};

} // namespace scenesound::core
