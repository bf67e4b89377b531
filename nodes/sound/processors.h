#pragma once

#include "nodes/sound/audio_node.h"

namespace scenesound::core {

/// X3D 16.4.10.
class Delay : public AudioNode {
public:
    using AudioNode::AudioNode;

    [[nodiscard]] Operation operation() const override;

private:
    Field<double> delayTime_ = field<double>("delayTime");
    Field<double> maxDelayTime_ = field<double>("maxDelayTime");
};

/// X3D 16.4.4. A shelf and a peak have no field for their height, so `gain` gives that.
class BiquadFilter : public AudioNode {
public:
    using AudioNode::AudioNode;

    [[nodiscard]] double gain() const override;
    [[nodiscard]] Operation operation() const override;

private:
    [[nodiscard]] Filtering::Type filterType() const;
    [[nodiscard]] bool boosts() const;

    Field<double> frequency_ = field<double>("frequency");
    Field<double> detune_ = field<double>("detune");
    Field<double> qualityFactor_ = field<double>("qualityFactor");
};

/// X3D 16.4.9.
class Convolver : public AudioNode {
public:
    using AudioNode::AudioNode;

    [[nodiscard]] Operation operation() const override;

private:
    SharedField buffer_{*this, "buffer"};
};

/// X3D 16.4.11.
class DynamicsCompressor : public AudioNode {
public:
    using AudioNode::AudioNode;

    [[nodiscard]] Operation operation() const override;

    /// For the host: sends `reduction`, if this is news.
    void reportReduction(double decibels);

private:
    Field<double> threshold_ = field<double>("threshold");
    Field<double> knee_ = field<double>("knee");
    Field<double> ratio_ = field<double>("ratio");
    Field<double> attack_ = field<double>("attack");
    Field<double> release_ = field<double>("release");
    Field<double> reduction_ = field<double>("reduction");
};

/// X3D 16.4.21.
class WaveShaper : public AudioNode {
public:
    using AudioNode::AudioNode;

    [[nodiscard]] Operation operation() const override;

private:
    SharedField curve_{*this, "curve"};
};

/// X3D 16.4.1. Its `gain` is that of the analysis alone.
class Analyser : public AudioNode {
public:
    using AudioNode::AudioNode;

    [[nodiscard]] double gain() const override { return 1; }
    [[nodiscard]] Operation operation() const override;
};

/// X3D 16.4.6.
class ChannelMerger : public AudioNode {
public:
    using AudioNode::AudioNode;

    [[nodiscard]] Operation operation() const override { return Merging(); }
};

/// X3D 16.4.7.
class ChannelSelector : public AudioNode {
public:
    using AudioNode::AudioNode;

    [[nodiscard]] Operation operation() const override;
};

/// X3D 16.4.8. It gives a channel to each of its `outputs`, and all of them to its parents.
class ChannelSplitter : public AudioNode {
public:
    using AudioNode::AudioNode;
};

} // namespace scenesound::core
