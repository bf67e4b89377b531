#include "nodes/sound/media_source.h"

#include <cmath>
#include <utility>

namespace scenesound::core {

void MediaSource::setMedia(std::shared_ptr<Media> media)
{
    events().runCascade([&] {
        loadFailure_.clear();
        replaceMedia(std::move(media));
    });
}

void MediaSource::start()
{
    TimeDependentNode::start();
    reload();
}

double MediaSource::cycleLength() const
{
    if (!media_) {
        return 0;
    }
    return speed() != 0 ? media_->duration() / std::abs(speed()) : never;
}

/// The old media is held until the new is there, so that a cache need not decode a file again.
void MediaSource::reload()
{
    Fetched fetched = fetch();
    shownUrl_ = std::move(fetched.shownUrl);
    loadFailure_ = fetched.media ? "" : std::move(fetched.failure);
    if (media_ || fetched.media) {
        replaceMedia(std::move(fetched.media));
    }
}

void MediaSource::replaceMedia(std::shared_ptr<Media> media)
{
    media_ = std::move(media);
    cycleLengthChanged();
    announceMedia();
}

} // namespace scenesound::core
