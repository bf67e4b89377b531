#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace scenesound::core {

struct MidiEvent {
    double time = 0; ///< In seconds.
    std::uint8_t status = 0;
    std::string data; ///< One or two bytes, or a system-exclusive message without F0 and F7.
};

/// What a Standard MIDI File plays, with its tracks merged and its tempo changes applied.
/// FluidSynth's own player cannot tell a file's length without playing it.
struct MidiSequence {
    std::vector<MidiEvent> events;
    double duration = 0; ///< To the end of the longest track.
};

/// Whether a file that starts so is a MIDI file, bare or within RIFF.
bool isMidi(std::string_view start);

/// A file that is cut short or damaged is read as far as it goes. Throws an Error with the bare
/// cause if it plays nothing.
MidiSequence readMidi(std::string_view bytes);

} // namespace scenesound::core
