#include "renderer/openal/buffer_queue.h"

#include "renderer/dsp/denormals.h"
#include <utility>

namespace scenesound::core {

namespace {

/// Passes a sink's news on to its chain, for a buffer that ends at that time.
void briefChain(BufferSink& sink, double end)
{
    if (const auto ending = std::exchange(sink.ending, std::nullopt)) {
        sink.chain.end(*ending);
    }
    if (const auto closedAt = std::exchange(sink.closedAt, std::nullopt)) {
        sink.chain.closeBy(*closedAt);
    }
    if (sink.distance) {
        sink.chain.setDistance(*sink.distance);
    }

    const auto later = std::ranges::lower_bound(sink.clocks, end, {}, &MediaClock::startTime);
    if (later != sink.clocks.begin()) {
        sink.chain.changeClock(*(later - 1));
        sink.clocks.erase(sink.clocks.begin(), later);
    }
}

} // namespace

BufferQueue::BufferQueue(const BlockFormat& bufferFormat, std::size_t workers)
    : format_(bufferFormat), ownScratch_(bufferFormat)
{
    while (workers_.size() < workers) {
        workers_.emplace_back([this](const std::stop_token& stop) { work(stop); });
    }
}

const std::list<ShapedBuffer>& BufferQueue::take(Clock::time_point deadline)
{
    std::unique_lock lock(mutex_);
    pool_.splice(pool_.end(), taken_);

    if (workers_.empty()) {
        while (!waiting_.empty()) {
            fillNextBuffer(lock, ownScratch_);
        }
    } else {
        if (!waiting_.empty()) {
            hasWork_.notify_all();
        }
        hasBuffers_.wait_until(lock, deadline, [this] { return !queued_.empty(); });
    }
    taken_.swap(queued_);
    return taken_;
}

bool BufferQueue::release(BufferSink& sink)
{
    const std::scoped_lock lock(mutex_);
    sink.wanted = 0;
    if (sink.isAtWork) {
        return false;
    }
    for (auto next = queued_.begin(); next != queued_.end();) {
        if (const auto buffer = next++; buffer->sink == &sink) {
            pool_.splice(pool_.end(), queued_, buffer);
        }
    }
    return true;
}

void BufferQueue::work(const std::stop_token& stop)
{
    const ScopedFlushToZero flushToZero;
    DelayScratch scratch(format_);
    std::unique_lock lock(mutex_);
    while (hasWork_.wait(lock, stop, [this] { return !waiting_.empty(); }) &&
           !stop.stop_requested()) {
        fillNextBuffer(lock, scratch);
        hasBuffers_.notify_one();
    }
}

void BufferQueue::fillNextBuffer(std::unique_lock<std::mutex>& lock, DelayScratch& scratch)
{
    BufferSink& sink = *waiting_.front();
    waiting_.pop_front();

    if (pool_.empty()) {
        pool_.emplace_back().samples.resize(paddedForKernels(format_.frames));
    }
    std::list<ShapedBuffer> own;
    own.splice(own.end(), pool_, pool_.begin());
    ShapedBuffer& buffer = own.front();
    buffer.sink = &sink;
    buffer.number = sink.next++;

    const EmissionSpan span{sink.origin + format_.startOf(buffer.number),
                            sink.origin + format_.startOf(buffer.number + 1)};
    briefChain(sink, span.end);

    lock.unlock();
    const std::span<float> samples = std::span(buffer.samples).first(format_.frames);
    if (!sink.chain.emit(span, scratch, samples)) {
        std::ranges::fill(samples, 0.0F);
    }
    lock.lock();

    queued_.splice(queued_.end(), own);
    sink.isAtWork = sink.next < sink.wanted;
    if (sink.isAtWork) {
        waiting_.push_back(&sink);
    }
}

} // namespace scenesound::core
