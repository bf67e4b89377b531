#pragma once

#include "nodes/standard_nodes.h"
#include "renderer/engine/animation_pruner.h"
#include "renderer/engine/scheduled_events.h"
#include "renderer/media/media_library.h"
#include "renderer/sound_tree/scene_sound_system.h"
#include "renderer/tracking/head_follower.h"

namespace scenesound::core {

/// The scene's clock at the load, where renders must repeat: 18 May 2033. It is later than any time
/// that an editor has left in a file, as the present would be.
inline constexpr double offlineLoadTime = 2'000'000'000;

struct WorldSettings {
    Limits limits;
    UrlSettings urls;
    MediaSettings media;
    ScriptSettings scripts;
    SoundSettings sound;
    double loadTime = offlineLoadTime;

    /// A Viewpoint to bind at the load, named as a NodeCatalog has it.
    std::optional<std::string> viewpoint;

    /// A pose in world space that holds whichever Viewpoint is bound.
    std::optional<Affine> listener;

    /// Moves the head on that listener, or on the Viewpoint. It may be null.
    std::shared_ptr<const HeadTracker> tracker;

    std::vector<EventRequest> events;
    std::vector<TouchRequest> touches;
};

/// A scene that is loaded, running and heard by a back end. For the scene thread.
class World {
public:
    /// Loads the file, which may be an http or https address or a list of sources, and takes the
    /// step of time 0. Without a file the world is empty. `backEnd` may be null. Throws an
    /// ArgumentError if the settings do not fit the scene, and otherwise an Error.
    World(const std::optional<std::filesystem::path>& file, const WorldSettings& settings,
          Diagnostics& diagnostics, SoundRenderer* backEnd);
    World(const World&) = delete;
    World& operator=(const World&) = delete;
    ~World();

    /// Takes one step, to this many seconds after the load.
    void advanceTo(double elapsed);

    /// The same for a world that is not heard yet. It leaves out the animations that move nothing
    /// but Sounds, which the next `advanceTo` brings up to date.
    void hurryTo(double elapsed);

    /// The width of the view over its height, for VisibilitySensors.
    void setAspectRatio(double ratio) { aspectRatio_ = ratio; }

    [[nodiscard]] Scene& scene() { return scene_; }
    [[nodiscard]] const Scene& scene() const { return scene_; }
    [[nodiscard]] MediaLibrary& media() { return media_; }
    [[nodiscard]] SceneSoundSystem& soundSystem() { return soundSystem_; }
    [[nodiscard]] const SoundTree& tree() const { return soundSystem_.tree(); }

    /// Whether an event that the user has asked for, or a source of a list, is still to come.
    [[nodiscard]] bool hasPendingEvents() const;

private:
    const Document& readMain(const std::optional<std::filesystem::path>& file, double loadTime);
    void start(double time, const std::optional<std::string>& viewpointName);
    void showViewerAtLoad(const std::optional<Affine>& fixedPose);

    /// Returns whether the pose is a new one.
    bool showViewer(const Affine& pose);
    void step(double elapsed, AnimationPruner::Heard heard);
    void renderFrame(double elapsed);

    UrlResolver resolver_;
    MediaLibrary media_;
    StandardNodes nodes_;
    Scene scene_;
    std::optional<ScheduledEvents> events_;
    SceneSoundSystem soundSystem_;
    std::optional<HeadFollower> head_;
    std::optional<AnimationPruner> pruner_;
    double lastListedStart_ = 0; ///< On the scene's clock.
    double aspectRatio_ = Viewer().aspectRatio;
};

} // namespace scenesound::core
