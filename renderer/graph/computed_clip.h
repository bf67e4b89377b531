#pragma once

#include "renderer/dsp/bus.h"
#include "renderer/media/clip.h"

#include <atomic>

namespace scenesound::core {

/// The recent output of an audio graph, as an endless clip on the flow graph's clock. Voices read
/// it as they would any other. What is not there yet, or no longer, is silence.
class ComputedClip final : public Clip {
public:
    /// It keeps at least `history` frames.
    ComputedClip(double rate, ChannelLayout channels, std::size_t history);

    // For the scene thread.

    /// What keeping so many frames would add to its memory.
    [[nodiscard]] std::size_t bytesToKeep(std::size_t history) const;
    void keep(std::size_t history);
    [[nodiscard]] std::size_t bytes() const;

    [[nodiscard]] bool isComputed() const override { return true; }
    [[nodiscard]] std::unique_ptr<ClipReader> openReader(std::int64_t first,
                                                         Direction direction) override;

    /// Adds the next quantum. For the thread that plays the graph.
    void write(std::int64_t first, const Bus& bus) noexcept;

    /// Any thread.
    void copy(std::size_t channel, std::int64_t first, std::span<float> buffer) const noexcept;

private:
    struct Ring {
        [[nodiscard]] std::size_t indexOf(std::size_t channel, std::int64_t frame) const noexcept
        {
            return channel * length + (static_cast<std::size_t>(frame) & (length - 1));
        }

        std::size_t length; ///< A power of two.
        std::vector<float> samples;
    };

    void takeOverPast(const Ring& former, std::int64_t end, Ring& ring) const noexcept;

    /// A reader may still be in a ring that has been outgrown, so all are kept.
    std::vector<std::unique_ptr<Ring>> rings_;

    std::atomic<Ring*> wanted_ = nullptr;
    std::atomic<Ring*> present_ = nullptr;
    std::atomic<std::int64_t> end_ = 0;
};

} // namespace scenesound::core
