#pragma once

#include "renderer/acoustics/enclosure.h"
#include "renderer/acoustics/fan.h"

namespace scenesound::core {

/// The room of a source, where the listener sees into it through an opening. Its reverberation has
/// its own decay, and comes from that opening.
class FarRoom {
public:
    /// Nothing if no wall with such an opening parts the two. The fan is the listener's.
    static std::optional<FarRoom> find(const Obstacles& obstacles, Sight& sight, const Fan& fan,
                                       const Medium& medium);

    /// The share of the late sound from a point that this stands for, and the listener's Enclosure
    /// no longer does. It falls to 0 as the opening grows so wide that the two rooms are one.
    [[nodiscard]] float shareAt(const Vector3& point) const
    {
        return wallNormal_.dot(point - wallPoint_) < 0 ? separateness_ : 0;
    }

    /// At the listener, of a source that has 1 at a metre's distance.
    [[nodiscard]] const Bands& intensity() const { return intensity_; }

    [[nodiscard]] const Reverberator::Tuning& decay() const { return decay_; }
    [[nodiscard]] const Enclosure::Shares& shares() const { return shares_; }

private:
    explicit FarRoom(const Hit& wall) : wallPoint_(wall.point), wallNormal_(wall.normal) {}

    void addDirection(const Vector3& direction);

    Bands intensity_ = Bands::Zero();
    Reverberator::Tuning decay_;
    Enclosure::Shares shares_{};
    Vector3 wallPoint_;
    Vector3 wallNormal_; ///< Towards the listener.
    float separateness_ = 0;
};

} // namespace scenesound::core
