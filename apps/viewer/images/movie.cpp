#include "apps/viewer/images/movie.h"

#include "scenegraph/scene.h"

namespace scenesound::core::view {

double MovieClock::positionOf(const MediaSource& node, double delay)
{
    const double duration = node.media() ? node.media()->duration() : 0;
    readings_.push_back(read(node, duration));

    const double then = readings_.back().time - delay;
    while (readings_.size() > 1 && readings_[1].time <= then) {
        readings_.pop_front();
    }

    const Reading& reading = readings_.front();
    const double position = reading.position + reading.speed * (then - reading.time);
    const bool hasWrapped = node.loops() && duration > 0 && then > reading.time;
    return hasWrapped ? position - duration * std::floor(position / duration)
                      : std::clamp(position, 0.0, duration);
}

MovieClock::Reading MovieClock::read(const MediaSource& node, double duration)
{
    const double now = node.scene().events().now();
    const double start = node.speed() < 0 ? duration : 0;
    if (node.isActive()) {
        return {now, start + node.timeInCycle() * node.speed(), node.isPaused() ? 0 : node.speed()};
    }
    return {now,
            node.hasRunOut() ? duration - start : start + node.timeInLastCycle() * node.speed(), 0};
}

std::optional<Image> Movie::pictureOf(const MediaSource& node, double delay,
                                      std::chrono::milliseconds patience)
{
    const double position = clock_.positionOf(node, delay);

    std::optional<Image> picture;
    if (coming_.valid() && coming_.wait_for(std::chrono::seconds(0)) == std::future_status::ready) {
        picture = coming_.get();
    }
    if (!coming_.valid() && askedPosition_ != position) {
        askedPosition_ = position;
        coming_ =
            std::async(std::launch::async, &PictureDecoder::pictureAt, decoder_.get(), position);
    }
    if (coming_.valid() && coming_.wait_for(patience) == std::future_status::ready) {
        if (std::optional<Image> newer = coming_.get()) {
            picture = std::move(newer);
        }
    }
    return picture;
}

} // namespace scenesound::core::view
