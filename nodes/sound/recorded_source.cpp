#include "nodes/sound/recorded_source.h"

#include "scenegraph/url_list.h"

#include <utility>

namespace scenesound::core {

namespace {

constexpr double unknownDuration = -1;

} // namespace

RecordedSource::RecordedSource(Scene& scene, const NodeType& type, MediaLoader& loader,
                               MediaKind kind)
    : MediaSource(scene, type, loader), kind_(kind)
{
    if (const auto durationChanged = type.find("duration_changed")) {
        initialize(*durationChanged, unknownDuration);
    }
}

void RecordedSource::receive(FieldIndex field, FieldValue value)
{
    const bool changesMedia = field == url_ || (field == load_ && value != this->value(load_));
    MediaSource::receive(field, std::move(value));
    if (changesMedia) {
        reload();
    }
}

MediaSource::Fetched RecordedSource::fetch()
{
    Fetched fetched{nullptr, "its load field is FALSE",
                    get(url_).empty() ? "" : displayUrl(get(url_).front())};
    if (get(load_)) {
        const UrlOutcome outcome =
            tryUrls(*this, url_, [&](std::string_view url, std::string_view referrer) {
                fetched.media = loader().load(url, referrer, kind_);
            });
        outcome.report(*this);
        fetched.shownUrl = outcome.url.value_or(fetched.shownUrl);
        fetched.failure = outcome.failures.empty() ? "its url is empty" : outcome.failures;
    }
    return fetched;
}

void RecordedSource::announceMedia()
{
    emit(field<double>("duration_changed"),
         media() && !isLive() ? media()->duration() : unknownDuration);
}

} // namespace scenesound::core
