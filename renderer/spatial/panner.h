#pragma once

#include "renderer/spatial/bearing.h"

#include <span>

namespace scenesound::core {

/// Shares a voice out among some channels. It has no state, so all voices and threads share it.
class Panner {
public:
    explicit Panner(std::size_t width) : width_(width) {}
    virtual ~Panner() = default;

    /// The number of its channels.
    [[nodiscard]] std::size_t width() const { return width_; }

    /// Writes one gain a channel. Audio thread.
    virtual void pan(const Bearing& bearing, const ChannelRole& role,
                     std::span<float> gains) const noexcept = 0;

private:
    std::size_t width_;
};

/// All into one channel, from wherever it comes.
class MonoPanner final : public Panner {
public:
    MonoPanner() : Panner(1) {}

    void pan(const Bearing& bearing, const ChannelRole& role,
             std::span<float> gains) const noexcept override;
};

/// All into the channel that the role is wired to.
class WirePanner final : public Panner {
public:
    using Panner::Panner;

    void pan(const Bearing& bearing, const ChannelRole& role,
             std::span<float> gains) const noexcept override;
};

/// The standard's pan law (VRML97 7.3.4.2), or Web Audio's where the role asks for equal power.
class StereoPanner final : public Panner {
public:
    StereoPanner() : Panner(2) {}

    void pan(const Bearing& bearing, const ChannelRole& role,
             std::span<float> gains) const noexcept override;
};

/// A channel for each loudspeaker, with gains that are never negative and whose powers add up to 1.
/// A voice without a direction plays from all alike.
class AmplitudePanner : public Panner {
public:
    using Panner::Panner;

    void pan(const Bearing& bearing, const ChannelRole& role,
             std::span<float> gains) const noexcept final;

private:
    /// Adds gains in the right proportions, for a direction of length 1.
    virtual void addGains(const Eigen::Vector3f& direction,
                          std::span<float> gains) const noexcept = 0;
};

} // namespace scenesound::core
