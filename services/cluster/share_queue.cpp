#include "services/cluster/share_queue.h"

#include "renderer/flow/block.h"

#include <utility>

namespace scenesound::core {
namespace {

std::size_t bytesOfPiece(const ShareQueue::Piece& piece)
{
    constexpr std::size_t bookkeeping = 128;
    return bookkeeping + piece.interleaved.size() * sizeof(float);
}

} // namespace

ShareQueue::ShareQueue(std::size_t channels, double rate)
    : channels_(channels), fadeFrames_(std::llround(fadeDuration * rate))
{
}

void ShareQueue::add(std::int64_t firstFrame, Piece piece)
{
    if (!pieces_.contains(firstFrame)) {
        bytes_ += bytesOfPiece(piece);
        pieces_[firstFrame] = std::move(piece);
    }
}

void ShareQueue::addTo(std::span<std::vector<float>> channels, std::int64_t first,
                       std::size_t frames)
{
    const std::int64_t end = first + static_cast<std::int64_t>(frames);
    std::int64_t frame = first;

    while (!pieces_.empty() && pieces_.begin()->first < end && frame < end) {
        const auto& [start, piece] = *pieces_.begin();
        const std::int64_t pieceEnd = endOf(*pieces_.begin());
        if (pieceEnd <= frame) {
            dropFirst();
            continue;
        }

        framesInGap_ += std::max<std::int64_t>(start - frame, 0);
        missedFrames_ += std::exchange(hasPlayed_, true) ? framesInGap_ : 0;
        framesInGap_ = 0;

        frame = std::max(frame, start);
        level_ = frame == playedUntil_ ? level_ : 0;
        const std::int64_t breaksAt = breakAfter(pieces_.begin(), pieceEnd + fadeFrames_);
        for (; frame < std::min(pieceEnd, end); ++frame) {
            level_ = std::min({level_ + 1, fadeFrames_, breaksAt - frame});
            const float gain = static_cast<float>(level_) / static_cast<float>(fadeFrames_);
            const float* sample =
                &piece.interleaved[static_cast<std::size_t>(frame - start) * channels_];
            for (std::vector<float>& channel : channels) {
                *(channel.end() - (end - frame)) += gain * *sample++;
            }
        }
        playedUntil_ = frame;
    }
    framesInGap_ += end - frame;
}

void ShareQueue::forgetBefore(double time)
{
    while (!pieces_.empty() && pieces_.begin()->second.heardAt < time) {
        dropFirst();
    }
}

std::optional<ShareQueue::Anchor> ShareQueue::anchor() const
{
    if (pieces_.empty()) {
        return std::nullopt;
    }
    return Anchor{pieces_.begin()->first, pieces_.begin()->second.heardAt};
}

std::int64_t ShareQueue::endOf(const Pieces::value_type& piece) const
{
    return piece.first + static_cast<std::int64_t>(piece.second.interleaved.size() / channels_);
}

std::int64_t ShareQueue::breakAfter(Pieces::const_iterator piece, std::int64_t horizon) const
{
    std::int64_t end = piece->first;
    for (; piece != pieces_.end() && piece->first <= end && end < horizon; ++piece) {
        end = std::max(end, endOf(*piece));
    }
    return end;
}

void ShareQueue::dropFirst()
{
    bytes_ -= bytesOfPiece(pieces_.begin()->second);
    pieces_.erase(pieces_.begin());
}

} // namespace scenesound::core
