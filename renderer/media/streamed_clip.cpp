#include "renderer/media/streamed_clip.h"

#include <algorithm>
#include <cmath>
#include <thread>

namespace scenesound::core {
namespace {

constexpr std::size_t pageFrames = 1 << 15;
constexpr double secondsAhead = 3;

/// Kept beyond those that are wanted, for a reader that steps back.
constexpr std::size_t sparePages = 4;

std::size_t pageOf(std::int64_t frame)
{
    return static_cast<std::size_t>(frame) / pageFrames;
}

} // namespace

class StreamedClip::Reader : public ClipReader {
public:
    Reader(StreamedClip& clip, std::int64_t first, Direction direction)
        : clip_(clip), position_(first), direction_(direction)
    {
        const std::scoped_lock lock(clip_.mutex_);
        clip_.readers_.push_back(this);
    }

    Reader(const Reader&) = delete;
    Reader& operator=(const Reader&) = delete;

    ~Reader() override
    {
        const std::scoped_lock lock(clip_.mutex_);
        std::erase(clip_.readers_, this);
    }

    std::span<const float> read(std::size_t channel, std::int64_t first,
                                std::span<float> buffer) noexcept override
    {
        position_.store(first, std::memory_order_relaxed);
        clip_.copy(channel, first, buffer);
        return buffer;
    }

    /// The page that is `distance` pages ahead. After the last comes the first, as in a loop.
    [[nodiscard]] std::size_t pageAhead(std::int64_t distance) const
    {
        const std::int64_t count = std::ssize(clip_.pageTable_);
        const auto here =
            static_cast<std::int64_t>(pageOf(position_.load(std::memory_order_relaxed)));
        const std::int64_t page =
            direction_ == Direction::Forwards ? here + distance : here - distance;
        return static_cast<std::size_t>((page % count + count) % count);
    }

private:
    StreamedClip& clip_;
    std::atomic<std::int64_t> position_;
    Direction direction_;
};

StreamedClip::StreamedClip(ClipFormat format, DecoderMaker makeDecoder, Pacing pacing)
    : Clip(std::move(format)), makeDecoder_(std::move(makeDecoder)), pacing_(pacing),
      pageTable_(pageOf(frames() - 1) + 1)
{
    decodePage(0, {});
    decoder_.reset();
}

std::unique_ptr<ClipReader> StreamedClip::openReader(std::int64_t first, Direction direction)
{
    return std::make_unique<Reader>(*this, first, direction);
}

bool StreamedClip::decodeAhead()
{
    const std::vector<std::size_t> wanted = wantedPages();
    if (wanted.empty()) {
        decoder_.reset();
    }

    const auto missing = std::ranges::find_if(
        wanted, [this](std::size_t page) { return pageTable_[page] == nullptr; });
    if (missing == wanted.end()) {
        return false;
    }
    decodePage(*missing, wanted);
    return true;
}

std::string StreamedClip::failure()
{
    const std::scoped_lock lock(mutex_);
    return failure_;
}

void StreamedClip::copy(std::size_t channel, std::int64_t first, std::span<float> buffer) noexcept
{
    while (!buffer.empty()) {
        const std::size_t index = pageOf(first);
        const std::size_t offset = static_cast<std::size_t>(first) % pageFrames;
        const std::span<float> part = buffer.first(std::min(buffer.size(), pageFrames - offset));

        if (pacing_ == Pacing::Offline && pageTable_[index] == nullptr) {
            decodePage(index, wantedPages());
        }

        ++readsUnderWay_;
        if (const Page* page = pageTable_[index]) {
            std::copy_n(&page->samples[channel][offset], part.size(), part.begin());
        } else {
            std::ranges::fill(part, 0.0F);
            ++lateReads_;
        }
        --readsUnderWay_;

        first += std::ssize(part);
        buffer = buffer.subspan(part.size());
    }
}

std::vector<std::size_t> StreamedClip::wantedPages()
{
    const auto pagesAhead =
        static_cast<std::int64_t>(std::ceil(std::min(secondsAhead * rate() / pageFrames, 64.0)));

    std::vector<std::size_t> wanted;
    const std::scoped_lock lock(mutex_);
    for (std::int64_t distance = 0; distance <= pagesAhead + 1; ++distance) {
        for (const Reader* reader : readers_) {
            wanted.push_back(reader->pageAhead(distance));
        }
    }
    return wanted;
}

void StreamedClip::decodePage(std::size_t index, const std::vector<std::size_t>& wanted)
{
    evictPages(wanted);

    auto page = std::make_unique<Page>(Page{index, PlanarSamples(channels().size())});
    try {
        if (!decoder_) {
            decoder_ = makeDecoder_();
        }
        decoder_->read(static_cast<std::int64_t>(index * pageFrames), pageFrames, page->samples);
    } catch (const std::exception& error) {
        decoder_.reset();
        const std::scoped_lock lock(mutex_);
        failure_ = error.what();
    }

    page->samples.resize(channels().size());
    for (std::vector<float>& channel : page->samples) {
        channel.resize(pageFrames);
    }
    pageTable_[index] = page.get();
    pages_.push_back(std::move(page));
}

void StreamedClip::evictPages(const std::vector<std::size_t>& wanted)
{
    const auto isSpare = [&](const std::unique_ptr<Page>& page) {
        return page->index != 0 && std::ranges::find(wanted, page->index) == wanted.end();
    };

    while (static_cast<std::size_t>(std::ranges::count_if(pages_, isSpare)) > sparePages) {
        const auto oldest = std::ranges::find_if(pages_, isSpare);
        pageTable_[(*oldest)->index] = nullptr;

        // A read that began before that line may still hold the page. None that begins later can.
        while (readsUnderWay_ != 0) {
            std::this_thread::yield();
        }
        pages_.erase(oldest);
    }
}

} // namespace scenesound::core
