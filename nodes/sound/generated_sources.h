#pragma once

#include "nodes/geometry.h"
#include "nodes/sound/checked_fields.h"
#include "nodes/sound/media_source.h"

namespace scenesound::core {

/// A source that has no end, and whose signal is computed as it plays. Its media is a stand-in.
class GeneratedSource : public MediaSource {
public:
    using MediaSource::MediaSource;

private:
    [[nodiscard]] double cycleLength() const final { return never; }
    [[nodiscard]] Fetched fetch() final;
};

/// X3D 16.4.16.
class PeriodicWave final : public Node {
public:
    using Node::Node;

    [[nodiscard]] Waveform waveform() const;

private:
    SharedField real_{*this, "optionsReal"};
    SharedField imaginary_{*this, "optionsImag"};
};

/// X3D 16.4.15. Without a wave it is a sine.
class OscillatorSource final : public GeneratedSource {
public:
    using GeneratedSource::GeneratedSource;

    /// May be null.
    [[nodiscard]] PeriodicWave* wave() const;

    [[nodiscard]] Operation operation() const override;

private:
    Field<double> frequency_ = field<double>("frequency");
    Field<double> detune_ = field<double>("detune");
    Field<Node*> periodicWave_ = field<Node*>("periodicWave");
};

/// X3D 16.4.13: a virtual microphone.
class ListenerPointSource final : public GeneratedSource {
public:
    using GeneratedSource::GeneratedSource;

    /// From its own coordinates to those that it stands in. Nothing if it goes with the viewer.
    [[nodiscard]] std::optional<Affine> pose() const;

    [[nodiscard]] bool onlyRelays() const override { return true; }
    [[nodiscard]] Operation operation() const override;

private:
    Field<Tuple> position_ = field<Tuple>("position");
    Field<Tuple> orientation_ = field<Tuple>("orientation");
    Field<bool> trackCurrentView_ = field<bool>("trackCurrentView");
};

} // namespace scenesound::core
