#pragma once

#include "renderer/media/clip.h"

#include <atomic>

namespace scenesound::core {

/// An endless clip whose samples a program pushes as it goes. Where there are none it is silent.
///
/// Its `position` is the frame that is leaving the source by the scene's clock. Voices read behind
/// that, and samples are only ever written ahead of it, so they meet in a ring without a lock.
class PushedClip : public Clip {
public:
    PushedClip(double rate, ChannelLayout channels);

    // For the scene thread.

    [[nodiscard]] std::size_t queuedFrames(std::int64_t position) const;
    [[nodiscard]] std::size_t room(std::int64_t position) const;

    /// There must be room.
    void push(std::span<const float> interleaved, std::int64_t position);

    [[nodiscard]] std::unique_ptr<ClipReader> openReader(std::int64_t first,
                                                         Direction direction) override;

private:
    class Reader;

    /// Where the next push begins.
    [[nodiscard]] std::int64_t nextFrame(std::int64_t position) const;

    [[nodiscard]] std::size_t indexOf(std::size_t channel, std::int64_t frame) const;

    std::int64_t reach_; ///< In frames, both ahead of the position and behind it.
    std::int64_t capacity_;

    /// Left unwritten, so that it takes memory only as it is used.
    std::unique_ptr<float[]> ring_; // NOLINT(modernize-avoid-c-arrays)

    std::atomic<std::int64_t> writtenUntil_ = 0;
    std::atomic<std::int64_t> keptFrom_ = 0;
};

} // namespace scenesound::core
