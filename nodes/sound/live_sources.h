#pragma once

#include "nodes/sound/media_source.h"

namespace scenesound::core {

/// A source whose signal comes from outside, and goes by whether the node plays or not.
class LiveSource : public MediaSource {
public:
    using MediaSource::MediaSource;

protected:
    void receive(FieldIndex field, FieldValue value) override;

private:
    [[nodiscard]] bool isLive() const final { return true; }
    [[nodiscard]] Fetched fetch() final;

    /// The field that says what to open.
    [[nodiscard]] virtual FieldIndex addressField() const = 0;

    /// Throws an Error with the bare cause.
    [[nodiscard]] virtual std::shared_ptr<Media> open(const FieldValue& address) const = 0;

    std::optional<FieldValue> comingAddress_;
};

/// X3D 16.4.14.
class MicrophoneSource final : public LiveSource {
public:
    using LiveSource::LiveSource;

private:
    [[nodiscard]] FieldIndex addressField() const override;
    [[nodiscard]] std::shared_ptr<Media> open(const FieldValue& address) const override;
};

/// X3D 16.4.20. It takes the first of its identifiers that is connected.
class StreamAudioSource final : public LiveSource {
public:
    using LiveSource::LiveSource;

private:
    [[nodiscard]] FieldIndex addressField() const override;
    [[nodiscard]] std::shared_ptr<Media> open(const FieldValue& address) const override;
};

} // namespace scenesound::core
