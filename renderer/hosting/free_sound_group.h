#pragma once

#include "renderer/hosting/free_sound.h"

#include <deque>
#include <map>
#include <set>

namespace scenesound::core {

/// Keeps FreeSounds among a scene's children. Each change of those has the SoundTree matched anew,
/// so all changes of one step are made at once.
class FreeSoundGroup {
public:
    explicit FreeSoundGroup(Scene& scene) : scene_(scene) {}

    /// The sound must last until it is removed. The children are in the order of the ids.
    void add(std::uint64_t id, FreeSound& sound);

    /// Stops the sound, which may then be destroyed.
    void remove(std::uint64_t id);

    /// For a sound that has another node now.
    void noteNewNode() { hasNewChildren_ = true; }

    /// Before each step.
    void updateScene();

private:
    struct Leaver {
        explicit Leaver(Node& leaving) : node(leaving), hold(leaving) {}

        Node& node;
        NodeHold hold;
    };

    Scene& scene_;
    std::map<std::uint64_t, FreeSound*> sounds_;
    std::set<const Node*> children_; ///< Those that have been given to the scene's root.

    /// Of those. They stay for one step, in which their stop is heard on time.
    std::deque<Leaver> leaving_;
    bool hasNewChildren_ = false;
};

} // namespace scenesound::core
