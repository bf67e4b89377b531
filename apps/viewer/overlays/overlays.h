#pragma once

#include "apps/viewer/overlay_choice.h"
#include "apps/viewer/overlays/sketch.h"
#include "apps/viewer/overlays/sound_history.h"
#include "apps/viewer/scene/camera.h"

namespace scenesound::core::view {

/// All that the overlays are drawn from.
struct Soundscape {
    const std::vector<SoundStatus>& sounds;
    const SoundHistory& history;
    Propagation propagation;

    /// Of what is heard now, on the scene's clock.
    double time = 0;

    /// The sound that the user is pointing out, which stands out from the rest. Or 0.
    std::uint64_t highlighted = 0;

    std::span<const SoundPath> paths = {};
};

/// Of many sounds only the nearest are drawn.
Sketch sketchSounds(const Soundscape& soundscape, const OverlayChoice& choice, const Camera& camera,
                    const Vector3& up);

/// What tells a sound from the others, in the overlays and in the panel.
Color colorOfSound(std::uint64_t id);

/// Its DEF name after that of its owner, or else that of its file.
std::string nameOf(const SoundStatus& sound);

/// Such as "L" or "LFE". `index` counts from 0, and serves where the purpose is unknown.
std::string nameOfChannel(const std::vector<Speaker>& channels, std::size_t index);

} // namespace scenesound::core::view
