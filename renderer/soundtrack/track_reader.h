#pragma once

#include "renderer/back_end/mix_settings.h"
#include "renderer/dsp/bus.h"
#include "renderer/flow/sound_delay.h"
#include "renderer/soundtrack/chunk_ring.h"
#include "renderer/soundtrack/soundtrack.h"
#include "renderer/spatial/bearing.h"

namespace scenesound::core {

/// Reads one soundtrack for a head that turns, at the output's rate and into its channels. It keeps
/// the slots of a ring. Made on the scene thread; `render` is for the audio thread.
class TrackReader : public ChunkRing::Store {
public:
    /// The frames of the file that the output needs from one time to another, with some to spare.
    [[nodiscard]] FrameRange framesFor(double start, double end) const noexcept;

    /// How many chunks so many seconds may touch.
    [[nodiscard]] std::size_t slotsFor(double duration) const;

    /// Adds the block that starts at this time. The ring must hold its frames.
    virtual void render(double time, const HeadTurn& head, const ChunkRing& ring,
                        DelayScratch& scratch, Bus& output) noexcept = 0;

    /// The next block will not follow on from the last.
    virtual void interrupt() noexcept = 0;

protected:
    /// The soundtrack must outlive it.
    TrackReader(const Soundtrack& soundtrack, const MixSettings& settings);

    [[nodiscard]] const Soundtrack& soundtrack() const { return soundtrack_; }
    [[nodiscard]] const BlockFormat& format() const { return format_; }

    /// Calls `copy` for each piece of the file that a chunk is made of, with where in the chunk it
    /// goes. What no piece covers is silence.
    void forEachPiece(std::int64_t first,
                      const std::function<void(FrameRange piece, std::size_t offset)>& copy) const;

    /// Fills `output`, which must be a channel of a bus, with the block that starts at this time.
    void resample(double time, ChannelStream& channel, DelayScratch& scratch,
                  std::span<float> output) noexcept;

private:
    const Soundtrack& soundtrack_;
    BlockFormat format_;
    bool loops_;
    SoundDelay delay_;
};

} // namespace scenesound::core
