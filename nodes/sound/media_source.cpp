#include "nodes/sound/media_source.h"

#include "scenegraph/text.h"

#include <cmath>
#include <utility>

namespace scenesound {
namespace {

constexpr double unknownDuration = -1;

} // namespace

MediaSource::MediaSource(Scene& scene, const NodeType& type, MediaLoader& loader, MediaKind kind)
    : TimeDependentNode(scene, type), loader_(loader), kind_(kind)
{
    initialize(durationChanged_, unknownDuration);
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
    loadFailure_.clear();
    for (const std::string& url : get(url_)) {
        if (trimmed(url).empty()) {
            continue;
        }
        try {
            media_ = loader_.load(url, location().file, kind_);
            shownUrl_ = displayUrl(url);
            break;
        } catch (const Error& error) {
            appendToList(loadFailure_, inQuotes(displayUrl(url)) + ": " + error.what(), "; ");
        }
    }

    if (media_) {
        if (!loadFailure_.empty()) {
            warn(label() + " falls back on " + inQuotes(shownUrl_) + " after " + loadFailure_);
        }
        loadFailure_.clear();
    } else if (loadFailure_.empty()) {
        loadFailure_ = "its url is empty";
    } else {
        warn(label() + " cannot load " + loadFailure_);
    }
}

} // namespace scenesound
