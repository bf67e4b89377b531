#pragma once

#include "renderer/media/decoder.h"
#include "renderer/media/pacing.h"

#include <atomic>
#include <functional>
#include <mutex>

namespace scenesound::core {

/// A clip too long to hold. Only the pages round its readers are in memory, shared between them.
///
/// Every frame keeps its place whether it comes in time or not, so all channels stay in step.
class StreamedClip : public Clip {
public:
    using DecoderMaker = std::function<std::unique_ptr<Decoder>()>;

    /// The decoder is only kept while the clip has readers. The first page is decoded at once and
    /// stays, so that a start is never late.
    StreamedClip(ClipFormat format, DecoderMaker makeDecoder, Pacing pacing);

    [[nodiscard]] bool isStreamed() const override { return true; }

    [[nodiscard]] std::unique_ptr<ClipReader> openReader(std::int64_t first,
                                                         Direction direction) override;

    /// Decodes the page that is needed soonest. Returns false if none is missing. Worker thread.
    bool decodeAhead();

    /// How many reads have met a page that was not there. Any thread.
    [[nodiscard]] std::uint64_t lateReads() const { return lateReads_; }

    /// Why decoding has failed since the clip was opened, or nothing. Not for the audio thread.
    [[nodiscard]] std::string failure();

private:
    class Reader;

    struct Page {
        std::size_t index = 0;
        PlanarSamples samples;
    };

    void copy(std::size_t channel, std::int64_t first, std::span<float> buffer) noexcept;

    /// The most urgent first.
    [[nodiscard]] std::vector<std::size_t> wantedPages();
    void decodePage(std::size_t index, const std::vector<std::size_t>& wanted);
    void evictPages(const std::vector<std::size_t>& wanted);

    DecoderMaker makeDecoder_;
    Pacing pacing_;

    // Shared with the audio thread.
    std::vector<std::atomic<const Page*>> pageTable_;
    std::atomic<int> readsUnderWay_ = 0;
    std::atomic<std::uint64_t> lateReads_ = 0;

    // Shared by the scene thread and the worker.
    std::mutex mutex_;
    std::vector<const Reader*> readers_;
    std::string failure_;

    // The decoding thread's own.
    std::unique_ptr<Decoder> decoder_;
    std::vector<std::unique_ptr<Page>> pages_; ///< The oldest first.
};

} // namespace scenesound::core
