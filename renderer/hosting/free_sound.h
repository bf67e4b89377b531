#pragma once

#include "nodes/sound/audio_clip.h"
#include "nodes/sound/sound.h"
#include "renderer/media/clip.h"
#include "scenegraph/scene.h"

namespace scenesound::core {

/// A Sound and its AudioClip that a program plays as it would a game library's source. They are
/// ordinary nodes, so they sound like any other. Each call acts at the scene's present time.
class FreeSound {
public:
    enum class State : std::uint8_t { Stopped, Playing, Paused };

    /// It is not yet among the scene's children.
    FreeSound(Scene& scene, std::string name, std::shared_ptr<Clip> clip);

    [[nodiscard]] const std::string& name() const { return name_; }

    /// It is another one after `setSpatialized`.
    [[nodiscard]] Sound& node() const { return *sound_; }

    [[nodiscard]] State state() const;

    /// Seconds into the clip.
    [[nodiscard]] double position() const;

    /// Goes on after a pause, and otherwise starts from the beginning.
    void play();
    void pause();
    void stop();

    void setClip(std::shared_ptr<Clip> clip) { clip_->setMedia(std::move(clip)); }
    void setLooping(bool loops);
    void setGain(double gain);
    void setPitch(double pitch) { clip_->bendPitch(pitch); }
    void setSpatialized(bool isSpatialized);

    // Each of these two takes the place of the other.
    void setEllipsoids(Extent inner, Extent outer);
    void setLaw(const DistanceLaw& law);

    void setCone(const Cone& cone);
    void place(const Vector3& position, const Vector3& direction);

private:
    using Values = std::initializer_list<std::pair<std::string_view, FieldValue>>;

    static void send(Node& node, Values values);
    void makeSound(bool isSpatialized);

    Scene& scene_;
    std::string name_;
    AudioClip* clip_;
    NodeHold clipHold_;
    Sound* sound_ = nullptr;
    std::optional<NodeHold> soundHold_;
    Rolloff rolloff_;
    double pauseCount_ = 0;
};

} // namespace scenesound::core
