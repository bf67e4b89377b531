#pragma once

#include "renderer/sound_tree/sound_source.h"

namespace scenesound::core {

/// Lets the first `limit` of the sounds that can be heard play, in the standard's order
/// (X3D 16.2.2): the higher priority; above a priority of 0.5 the later start; then the louder.
/// Lists each source that this turns on or off in `changes`.
void applyVoiceLimit(std::span<SoundSource* const> sources, const Vector3& listener,
                     std::size_t limit, ChangeList<SoundSource>& changes);

} // namespace scenesound::core
