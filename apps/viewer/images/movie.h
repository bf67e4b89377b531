#pragma once

#include "apps/viewer/images/picture_decoder.h"
#include "nodes/sound/media_source.h"

#include <deque>
#include <future>

namespace scenesound::core::view {

/// Follows a MovieTexture, to tell where in its media it was a moment ago (X3D 18.4.2).
class MovieClock {
public:
    /// To be called after each step. Gives the seconds into the media of `delay` seconds earlier.
    double positionOf(const MediaSource& node, double delay);

private:
    struct Reading {
        double time;
        double position;
        double speed;
    };

    static Reading read(const MediaSource& node, double duration);

    std::deque<Reading> readings_;
};

/// The pictures of a MovieTexture, decoded on another thread.
class Movie {
public:
    explicit Movie(std::unique_ptr<PictureDecoder> decoder) : decoder_(std::move(decoder)) {}

    /// The picture that goes with the sound that is heard `delay` seconds late, unless it is the
    /// one that was given last or takes longer than `patience` to decode. Throws an Error.
    std::optional<Image> pictureOf(const MediaSource& node, double delay,
                                   std::chrono::milliseconds patience);

private:
    MovieClock clock_;
    std::unique_ptr<PictureDecoder> decoder_;
    std::optional<double> askedPosition_;
    std::future<std::optional<Image>> coming_; ///< Last, so that it is waited for first.
};

} // namespace scenesound::core::view
