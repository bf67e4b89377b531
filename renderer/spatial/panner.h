#pragma once

#include "strategies/channel_layout.h"

#include <memory>
#include <span>

namespace scenesound {

/// Where a voice is heard from.
struct Bearing {
    /// From the listener, in metres and in the listener's coordinates. Zero is no direction.
    Eigen::Vector3f offset = Eigen::Vector3f::Zero();

    /// How far the voice is drawn from there towards its channel's own side of the layout: 0 to 1.
    float fan = 0;

    /// That side: from -1 (left) to 1 (right).
    float side = 0;
};

enum class OutputLayout : std::uint8_t {
    Mono,   ///< The plain sum.
    Stereo, ///< The standard's pan law (VRML97 7.3.4.2).
};

/// Shares a voice out among the channels of an output.
class Panner {
public:
    static std::unique_ptr<Panner> create(OutputLayout layout);

    virtual ~Panner() = default;

    [[nodiscard]] virtual ChannelLayout channels() const = 0;

    /// Writes one gain a channel. Audio thread.
    virtual void pan(const Bearing& bearing, std::span<float> gains) const noexcept = 0;
};

} // namespace scenesound
