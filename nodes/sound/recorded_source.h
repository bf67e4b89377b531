#pragma once

#include "nodes/networking/loadable.h"
#include "nodes/sound/media_source.h"

namespace scenesound::core {

/// What AudioClip, MovieTexture and BufferAudioSource share: media that a url names.
class RecordedSource : public MediaSource, public Loadable {
public:
    RecordedSource(Scene& scene, const NodeType& type, MediaLoader& loader, MediaKind kind);

    [[nodiscard]] bool isLoaded() const override { return media() != nullptr; }
    [[nodiscard]] bool isRecorded() const override { return true; }

protected:
    void receive(FieldIndex field, FieldValue value) override;
    [[nodiscard]] Fetched fetch() override;

private:
    [[nodiscard]] bool isLive() const override { return media() && media()->isLive(); }
    void announceMedia() override;

    MediaKind kind_;
    Field<Strings> url_ = field<Strings>("url");
    Field<bool> load_ = field<bool>("load");
};

} // namespace scenesound::core
