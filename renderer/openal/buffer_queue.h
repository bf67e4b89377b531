#pragma once

#include "renderer/flow/stage_chain.h"

#include <chrono>
#include <condition_variable>
#include <deque>
#include <list>
#include <mutex>
#include <thread>
#include <utility>

namespace scenesound::core {

class StreamingSource;

/// The end of a voice's flow graph under OpenAL. It cuts the sound into numbered buffers of one
/// size just as it leaves the source, with no Doppler shift: OpenAL adds that by the pace at which
/// it reads them. Until the wavefront arrives they are silent. The BufferQueue's lock guards it.
struct BufferSink {
    StageChain& chain;
    StreamingSource& source;
    double origin; ///< The time of emission of the first buffer's first frame.

    std::int64_t next = 0;
    std::int64_t wanted = 0;
    bool isAtWork = false; ///< Whether it is waiting for a worker, or with one.

    // News for the chain, which a worker may be running.
    std::optional<VoiceEnding> ending = {};
    std::optional<double> closedAt = {};
    std::optional<float> distance = {};
    std::vector<MediaClock> clocks = {};
};

struct ShapedBuffer {
    BufferSink* sink = nullptr;
    std::int64_t number = 0;
    AlignedBuffer samples;
};

/// The queue from all sinks to the one writer, with its pool of buffers and the workers that fill
/// them. Each sink is run by whichever worker is free, so one that is held up starves only itself.
/// All calls are for the writer.
class BufferQueue {
public:
    using Clock = std::chrono::steady_clock;

    /// Without workers, `take` runs the sinks itself.
    BufferQueue(const BlockFormat& bufferFormat, std::size_t workers);

    /// Changes a sink under the lock, and sets it to work if it then owes buffers.
    template <typename Change>
    void change(BufferSink& sink, const Change& change)
    {
        const std::scoped_lock lock(mutex_);
        change(sink);
        if (sink.next < sink.wanted && !std::exchange(sink.isAtWork, true)) {
            waiting_.push_back(&sink);
        }
    }

    /// Gives all that is queued, in order, and takes back what it gave the last time. If there is
    /// nothing, it waits for the first buffer until `deadline`.
    const std::list<ShapedBuffer>& take(Clock::time_point deadline);

    /// Drops what a sink has queued, so that it can go. Fails while it is at work.
    bool release(BufferSink& sink);

private:
    void work(const std::stop_token& stop);
    void fillNextBuffer(std::unique_lock<std::mutex>& lock, DelayScratch& scratch);

    BlockFormat format_;
    DelayScratch ownScratch_;

    std::mutex mutex_;
    std::condition_variable_any hasWork_;
    std::condition_variable hasBuffers_;
    std::deque<BufferSink*> waiting_;
    std::list<ShapedBuffer> pool_;
    std::list<ShapedBuffer> queued_;
    std::list<ShapedBuffer> taken_;

    std::vector<std::jthread> workers_; ///< The last, so that they end first.
};

} // namespace scenesound::core
