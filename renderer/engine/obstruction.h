#pragma once

#include "renderer/dsp/bands.h"
#include "renderer/sound_tree/sound_tree.h"

#include <memory>

namespace scenesound::core {

/// What the shapes leave of a sound, echoes and reverberation aside. All are amplitudes, against
/// that sound in the open.
struct Obstruction {
    [[nodiscard]] Bands total() const { return through + bent; }
    [[nodiscard]] bool leavesNothing() const { return (total() == 0).all(); }

    bool isBlocked = false;
    Bands through = Bands::Ones(); ///< Along the straight line.
    Bands bent = Bands::Zero();
};

/// Traces sounds to the listener of a world that stands still, as a back end does when it first
/// hears them. It reads the shapes only once a sound needs them.
class ObstructionFinder {
public:
    /// The tree must not step while it lives.
    ObstructionFinder(const SoundTree& tree, const Propagation& propagation);
    ObstructionFinder(const ObstructionFinder&) = delete;
    ObstructionFinder& operator=(const ObstructionFinder&) = delete;
    ~ObstructionFinder();

    /// Of its foremost split. Throws an Error if this build cannot trace rays.
    Obstruction of(const SoundSource& source);

    /// Why a sound is silent whose Obstruction leaves nothing.
    [[nodiscard]] std::string reasonForSilence() const;

private:
    struct Surroundings;

    const SoundTree& tree_;
    Propagation propagation_;
    std::unique_ptr<Surroundings> surroundings_;
};

} // namespace scenesound::core
