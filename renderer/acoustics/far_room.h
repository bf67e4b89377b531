#pragma once

#include "renderer/acoustics/occlusion.h"

namespace scenesound::core {

/// The room of a source, where the listener sees into it through an opening. Its reverberation has
/// its own decay, and comes from that opening.
class FarRoom {
public:
    /// Nothing if no wall with such an opening parts the two. The fan is the listener's.
    static std::optional<FarRoom> find(Sight& sight, const Occlusion& occlusion, const Fan& fan,
                                       const Medium& medium);

    /// The share of the late sound from a point that this stands for, and the listener's Enclosure
    /// no longer does. It falls to 0 as the opening grows so wide that the two rooms are one.
    [[nodiscard]] float shareAt(const Vector3& point) const
    {
        return wallNormal_.dot(point - wallPoint_) < 0 ? separateness_ : 0;
    }

    /// At the listener, of a source that has 1 at a metre's distance.
    [[nodiscard]] const Bands& intensity() const { return intensity_; }

    /// The power that comes in by the opening, against that source's own.
    [[nodiscard]] const Bands& power() const { return power_; }

    [[nodiscard]] const Reverberator::Tuning& decay() const { return decay_; }
    [[nodiscard]] const Enclosure::Shares& shares() const { return shares_; }

private:
    struct Opening;

    FarRoom(const Hit& wall, float separateness)
        : wallPoint_(wall.point), wallNormal_(wall.normal), separateness_(separateness)
    {
    }

    /// Returns whether there is an opening into the source's room.
    bool measure(std::span<const Fan::Crossing> crossings, Sight& sight, const Occlusion& occlusion,
                 const Fan& fan, const Medium& medium);

    void addSpokes(std::span<const Fan::Crossing> crossings, Sight& sight, const Fan& fan,
                   Opening& opening);
    void addDirection(const Vector3& direction);

    Bands intensity_ = Bands::Zero();
    Bands power_ = Bands::Zero();
    Reverberator::Tuning decay_;
    Enclosure::Shares shares_{};
    Vector3 wallPoint_;
    Vector3 wallNormal_; ///< Towards the listener.
    float separateness_;
};

} // namespace scenesound::core
