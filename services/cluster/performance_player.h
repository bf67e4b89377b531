#pragma once

#include "renderer/dsp/aligned_buffer.h"
#include "renderer/dsp/resampler.h"
#include "services/cluster/card_clock.h"
#include "services/cluster/packets.h"
#include "services/cluster/share_queue.h"

namespace scenesound::core {

/// Plays one performance: a sender's stream, or the sum of all its shards' frame by frame. It reads
/// that at whatever pace brings each frame out at its time.
class PerformancePlayer {
public:
    PerformancePlayer(const StreamFormat& format, double outputRate, std::size_t outputChannels);

    [[nodiscard]] const StreamFormat& format() const { return format_; }

    /// It must be of this format, and have a time.
    void take(SoundPacket packet);

    /// Adds the next block of the output.
    void addTo(std::span<float> interleaved, HeardTime heard);

    /// The next block does not follow on the last.
    void interrupt() { position_.reset(); }

    /// See ShareQueue.
    void forgetBefore(double time);
    [[nodiscard]] std::size_t bytes() const;
    [[nodiscard]] std::int64_t missedFrames() const;

private:
    /// The frame that should be heard at that time, if any packet has told.
    std::optional<double> frameDueAt(double time);

    void seekTo(double frame);

    /// The pace against the nominal one, for a reading that is so many seconds behind.
    double paceFor(double lag, double blockDuration);

    /// Brings the sum to the frames that a path reads.
    void prepareSum(const ReadPath& path, std::size_t frames);

    StreamFormat format_;
    double outputRate_;
    std::size_t outputChannels_;
    const Resampler& resampler_;

    std::map<std::size_t, ShareQueue> shares_;
    std::optional<ShareQueue::Anchor> firstPacket_;
    std::optional<ShareQueue::Anchor> anchor_;

    std::optional<double> position_; ///< The frame with which the next block starts.
    double drift_ = 0;               ///< Of the sender's clock against the card's.
    std::vector<std::vector<float>> sum_;
    std::int64_t firstOfSum_ = 0;
    AlignedBuffer resampled_;
};

} // namespace scenesound::core
