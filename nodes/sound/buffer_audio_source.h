#pragma once

#include "nodes/sound/recorded_source.h"

namespace scenesound::core {

/// X3D 16.4.5. It plays its url, or else its `buffer`. Its rate can change while it plays.
class BufferAudioSource final : public RecordedSource {
public:
    BufferAudioSource(Scene& scene, const NodeType& type, MediaLoader& loader)
        : RecordedSource(scene, type, loader, MediaKind::Audio)
    {
    }

    [[nodiscard]] double speed() const override { return speed_; }

protected:
    void start() override;
    void receive(FieldIndex field, FieldValue value) override;
    void update() override;

private:
    [[nodiscard]] Fetched fetch() override;
    void announceMedia() override;

    [[nodiscard]] std::shared_ptr<Media> holdBuffer() const;
    [[nodiscard]] double speedFor(double playbackRate, double cents) const;
    void changeSpeed(double speed);

    /// Nothing where the whole is played, once or round and round.
    [[nodiscard]] std::optional<Repeat> wantedRepeat() const;

    [[nodiscard]] std::shared_ptr<Media> withRepeat();

    Field<double> playbackRate_ = field<double>("playbackRate");
    Field<double> detune_ = field<double>("detune");

    double speed_ = 1;
    bool prefersBuffer_ = false; ///< Since it was sent later than the url.
    std::shared_ptr<Media> whole_;
    std::optional<Repeat> repeat_;
};

} // namespace scenesound::core
