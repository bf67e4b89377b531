#pragma once

#include "renderer/media/clip.h"
#include "renderer/media/mix_clock.h"

namespace scenesound::core {

/// An endless clip that one thread writes just ahead of the mixer. Its frames lie on the MixClock,
/// whenever and however fast a node plays it, so the scene's lead adds nothing to its delay.
///
/// Where nothing is written it is silent, and it fades at each edge of such a gap.
class LiveClip : public Clip {
public:
    /// In seconds: how far ahead of the mixer it can be written. What lies further is dropped.
    static constexpr double mostReserve = 8;

    LiveClip(double rate, ChannelLayout channels, std::shared_ptr<MixClock> clock);
    LiveClip(const LiveClip&) = delete;
    LiveClip& operator=(const LiveClip&) = delete;
    ~LiveClip() override;

    [[nodiscard]] bool isLive() const final { return true; }
    [[nodiscard]] double duration() const final;
    [[nodiscard]] std::unique_ptr<ClipReader> openReader(std::int64_t first,
                                                         Direction direction) final;

    // For the thread that writes. Times are seconds on the MixClock.

    [[nodiscard]] const MixClock& clock() const { return *clock_; }

    /// The earliest time that can still be written to.
    [[nodiscard]] double deadline() const;

    /// Where the next sample goes.
    [[nodiscard]] double end() const { return static_cast<double>(end_) / rate(); }

    /// For how much longer the next `append` can wait. It is negative once the clip has run dry.
    [[nodiscard]] double reserve() const { return end() - deadline(); }

    /// If the clip has run dry, the samples follow a gap, as early as they can.
    void append(std::span<const float> interleaved);

    /// Drops all that is written from that time on, or leaves silence up to it. The next sample
    /// goes there, or to the deadline if that is later.
    void breakAt(double time);

private:
    class Reader;

    [[nodiscard]] std::int64_t mixedFrames() const;
    [[nodiscard]] std::int64_t deadlineFrame() const;
    [[nodiscard]] std::atomic<float>& slotOf(std::size_t channel, std::int64_t frame);

    /// The gain of a sample that lies so many frames from an edge.
    [[nodiscard]] float fadeAt(std::int64_t distance) const;

    std::shared_ptr<MixClock> clock_;
    std::int64_t fadeFrames_;
    std::int64_t capacity_;
    std::vector<std::atomic<float>> ring_;
    std::atomic<std::int64_t> end_ = 0;
    std::int64_t lastBreak_ = 0;
};

} // namespace scenesound::core
