#pragma once

#include "renderer/soundtrack/track_reader.h"

namespace scenesound::core {

/// Plays the mix whose orientation is nearest to the head's, and cross-fades from one to the next.
class BinauralReader final : public TrackReader {
public:
    /// Throws an ArgumentError unless the layout has two channels.
    BinauralReader(const Soundtrack& soundtrack, const MixSettings& settings);

    void load(std::size_t slot, std::int64_t first) override;
    void clear(std::size_t slots) override;

    void render(double time, const HeadTurn& head, const ChunkRing& ring, DelayScratch& scratch,
                Bus& output) noexcept override;
    void interrupt() noexcept override { change_.reset(); }

private:
    class Ear;

    /// From one orientation to another. It is a function of the frame, since reads overlap.
    struct Change {
        std::size_t from = 0;
        std::size_t to = 0;
        std::int64_t firstFrame = 0;
    };

    void steer(double time, const Rotation& head) noexcept;

    const BinauralMixes& mixes_;
    std::vector<float> fadingOut_; ///< The former orientation's share, for each frame of a change.
    std::int64_t resamplerReach_;
    std::optional<Change> change_; ///< The latest.

    // All slots lie in one piece of memory, which is large enough to go back to the system.
    std::size_t slotCount_ = 0;
    std::vector<char> slots_;
};

} // namespace scenesound::core
