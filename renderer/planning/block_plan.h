#pragma once

#include "renderer/flow/voice.h"
#include "renderer/planning/lanes.h"

#include <list>

namespace scenesound::core {

/// What the scene thread tells the audio thread about one block. It names only what changes.
///
/// Voices travel in lists, since splicing those neither allocates nor frees. The plan itself goes
/// back to be used again, and takes the finished voices with it.
struct BlockPlan {
    std::int64_t block = 0;

    std::list<Voice> starting;
    std::array<std::vector<std::pair<Voice*, VoiceState>>, laneCount> states; ///< By lane.
    std::vector<std::pair<Voice*, VoiceEnding>> endings;
    std::vector<std::pair<Voice*, MediaClock>> clocks; ///< Where the pitch of a clip changes.
    std::vector<Voice*> released;

    // With acoustics, these name all that sounds in every block.
    std::vector<std::pair<Voice*, AcousticState>> acoustics;
    std::vector<TapState> taps;
    std::vector<ReverberationState> reverberations; ///< By Room.

    std::list<Voice> finished;

    // These are for the scene thread.

    void addState(std::size_t lane, Voice& voice, const VoiceState& state)
    {
        // Another core has read this memory last, and takes long to give it back.
        auto& inLane = states[lane];
        inLane.emplace_back(&voice, state);
        prefetchForWriting(inLane.data() + inLane.size());
    }

    void reuseFor(std::int64_t nextBlock)
    {
        block = nextBlock;
        for (auto& lane : states) {
            lane.clear();
        }
        endings.clear();
        clocks.clear();
        released.clear();
        acoustics.clear();
        taps.clear();
        reverberations.clear();
        finished.clear();
    }
};

} // namespace scenesound::core
