#include "nodes/sound/media_source.h"

#include "scenegraph/url_list.h"

#include <cmath>
#include <utility>

namespace scenesound::core {
namespace {

constexpr double unknownDuration = -1;

} // namespace

MediaSource::MediaSource(Scene& scene, const NodeType& type, MediaLoader& loader, MediaKind kind)
    : TimeDependentNode(scene, type), loader_(loader), kind_(kind)
{
    initialize(durationChanged_, unknownDuration);
}

void MediaSource::setMedia(std::shared_ptr<Media> media)
{
    events().runCascade([&] {
        media_ = std::move(media);
        loadFailure_.clear();
        cycleLengthChanged();
        emit(durationChanged_, media_ ? media_->duration() : unknownDuration);
    });
}

void MediaSource::start()
{
    TimeDependentNode::start();
    reload();
}

void MediaSource::receive(FieldIndex field, FieldValue value)
{
    const bool changesMedia = field == url_ || (field == load_ && value != this->value(load_));
    TimeDependentNode::receive(field, std::move(value));
    if (changesMedia) {
        reload();
    }
}

double MediaSource::cycleLength() const
{
    if (!media_) {
        return 0;
    }
    return speed() != 0 ? media_->duration() / std::abs(speed()) : never;
}

void MediaSource::reload()
{
    // Held until the new media is there, so that a cache need not decode the same file again.
    const std::shared_ptr<Media> former = std::exchange(media_, nullptr);
    shownUrl_ = get(url_).empty() ? "" : displayUrl(get(url_).front());

    if (!get(load_)) {
        loadFailure_ = "its load field is FALSE";
    } else {
        loadFirstUsableUrl();
    }

    cycleLengthChanged();
    if (media_ || former) {
        emit(durationChanged_, media_ ? media_->duration() : unknownDuration);
    }
}

void MediaSource::loadFirstUsableUrl()
{
    const UrlOutcome outcome =
        tryUrls(*this, url_, [this](std::string_view url, std::string_view referrer) {
            media_ = loader_.load(url, referrer, kind_);
        });
    outcome.report(*this);

    shownUrl_ = outcome.url.value_or(shownUrl_);
    if (media_) {
        loadFailure_.clear();
    } else {
        loadFailure_ = outcome.failures.empty() ? "its url is empty" : outcome.failures;
    }
}

} // namespace scenesound::core
