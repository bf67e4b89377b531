// Takes the place of synthesizer.cpp in a build without FluidSynth.

#include "renderer/media/synthesizer.h"

namespace scenesound::core {

void checkSoundFont(const std::filesystem::path& /*file*/)
{
    throw Error("this build plays no MIDI (SCENESOUND_WITH_MIDI)");
}

std::unique_ptr<Decoder> openSynthesizer(std::shared_ptr<const MidiSequence> /*sequence*/,
                                         const std::optional<std::filesystem::path>& /*soundFont*/)
{
    checkSoundFont({});
    return nullptr;
}

} // namespace scenesound::core
