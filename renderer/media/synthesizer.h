#pragma once

#include "renderer/media/decoder.h"
#include "renderer/media/midi_file.h"

#include <filesystem>
#include <optional>

namespace scenesound::core {

inline constexpr double midiRate = 48000;

/// Throws an Error if the file is no SoundFont.
void checkSoundFont(const std::filesystem::path& file);

/// Plays a sequence in stereo at `midiRate`, through FluidSynth. Without a SoundFont it takes the
/// system's. Throws an Error with the bare cause.
std::unique_ptr<Decoder> openSynthesizer(std::shared_ptr<const MidiSequence> sequence,
                                         const std::optional<std::filesystem::path>& soundFont);

} // namespace scenesound::core
