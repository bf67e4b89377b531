#pragma once

#include "renderer/output/block_cutter.h"
#include "renderer/output/mix_ahead.h"

namespace scenesound::core {

/// Where an audio thread draws a Mixer's sound in real time. While it is closed it gives silence,
/// and the mixer stands still. It is opened and closed on the scene thread, and fades either way.
class SoundTap {
public:
    /// What a draw does when a mixer on a thread of its own has no block ready.
    enum class Patience : std::uint8_t { None, Waits };

    /// With a `ringDuration`, the mixer runs so many seconds ahead on a thread of its own.
    SoundTap(Mixer& mixer, std::optional<double> ringDuration);

    /// The mixer's frames before that one are drawn in silence.
    void open(std::int64_t firstAudibleFrame);

    void close() { isOpen_ = false; }
    [[nodiscard]] bool isOpen() const { return isOpen_; }

    /// Whether the last draw ended in silence, with the tap closed.
    [[nodiscard]] bool hasFadedOut() const { return hasFadedOut_; }

    /// Fills any number of frames. Without patience it never allocates, locks or waits.
    void draw(std::span<float> interleaved, Patience patience) noexcept;

    // These may be read on any thread.

    /// In seconds: how far the mixer runs ahead of the draws.
    [[nodiscard]] double ringDelay() const;

    /// In seconds, of recent draws.
    [[nodiscard]] double longestDraw() const { return longestDraw_; }

    [[nodiscard]] std::size_t underruns() const { return underruns_; }

private:
    bool fill(std::span<float> block, Patience patience) noexcept;
    void fade(std::span<float> interleaved, float target) noexcept;

    Mixer& mixer_;
    std::atomic<bool> isOpen_ = false;
    std::atomic<std::int64_t> firstAudibleFrame_ = 0;
    std::atomic<bool> hasFadedOut_ = true;
    std::atomic<double> longestDraw_ = 0;
    std::atomic<std::size_t> underruns_ = 0;

    // The audio thread's own.
    BlockCutter cutter_;
    std::int64_t drawnFrames_ = 0;
    std::optional<float> gain_; ///< None until the first sound, which keeps its attack.
    bool isFlowing_ = false;    ///< Whether the ring has been full since it last ran dry.

    std::optional<MixAhead> ahead_;
};

} // namespace scenesound::core
