#include "nodes/sound/live_sources.h"

#include "scenegraph/diagnostics.h"

namespace scenesound::core {

/// No output tells of new media. So it is opened first, for listeners to find as the field changes.
void LiveSource::receive(FieldIndex field, FieldValue value)
{
    if (field == addressField()) {
        comingAddress_ = value;
        reload();
        comingAddress_.reset();
    }
    MediaSource::receive(field, std::move(value));
}

MediaSource::Fetched LiveSource::fetch()
{
    try {
        return {open(comingAddress_.value_or(value(addressField())))};
    } catch (const Error& error) {
        warn(label() + " is silent: " + error.message().text);
        return {nullptr, error.message().text};
    }
}

FieldIndex MicrophoneSource::addressField() const
{
    return field<std::string>("mediaDeviceID");
}

std::shared_ptr<Media> MicrophoneSource::open(const FieldValue& address) const
{
    return loader().openMicrophone(std::get<std::string>(address));
}

FieldIndex StreamAudioSource::addressField() const
{
    return field<Strings>("streamIdentifier");
}

std::shared_ptr<Media> StreamAudioSource::open(const FieldValue& address) const
{
    const auto& identifiers = std::get<Strings>(address);
    for (const std::string& identifier : identifiers) {
        try {
            return loader().openStream(identifier);
        } catch (const Error&) {
            if (&identifier == &identifiers.back()) {
                throw;
            }
        }
    }
    throw Error("its streamIdentifier is empty");
}

} // namespace scenesound::core
