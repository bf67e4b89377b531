#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

namespace scenesound::core {

/// The sound of one sender, from its arrival until it is due. Pieces may come in any order, and
/// twice. Where one is missing, the sound fades out before the gap and in again after it.
class ShareQueue {
public:
    struct Piece {
        double heardAt = 0;
        std::vector<float> interleaved;
    };

    /// A frame, and when it is to be heard.
    struct Anchor {
        std::int64_t frame = 0;
        double heardAt = 0;
    };

    ShareQueue(std::size_t channels, double rate);

    void add(std::int64_t firstFrame, Piece piece);

    /// Adds so many frames from `first` on to the end of each channel, and lets go of them. There
    /// may be fewer channels than it has. Calls must follow on each other, or it fades in.
    void addTo(std::span<std::vector<float>> channels, std::int64_t first, std::size_t frames);

    /// Lets go of what should have been heard before that time.
    void forgetBefore(double time);

    /// That of its first piece.
    [[nodiscard]] std::optional<Anchor> anchor() const;

    /// About as many as it takes up.
    [[nodiscard]] std::size_t bytes() const { return bytes_; }

    /// How many frames have been missing between those that it has played.
    [[nodiscard]] std::int64_t missedFrames() const { return missedFrames_; }

private:
    using Pieces = std::map<std::int64_t, Piece>;

    [[nodiscard]] std::int64_t endOf(const Pieces::value_type& piece) const;

    /// Where the sound that runs on from a piece breaks off, if that is before `horizon`.
    [[nodiscard]] std::int64_t breakAfter(Pieces::const_iterator piece, std::int64_t horizon) const;

    void dropFirst();

    std::size_t channels_;
    std::int64_t fadeFrames_;
    Pieces pieces_;
    std::size_t bytes_ = 0;

    std::int64_t playedUntil_ = 0;
    std::int64_t level_ = fadeFrames_; ///< The gain, in steps of a fade. Frame 0 keeps its attack.
    std::int64_t framesInGap_ = 0;
    std::int64_t missedFrames_ = 0;
    bool hasPlayed_ = false;
};

} // namespace scenesound::core
