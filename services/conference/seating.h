#pragma once

#include "nodes/geometry.h"

#include <optional>
#include <span>

namespace scenesound::core {

/// A direction from the listener's body, in degrees: to the left of ahead, and above the horizon.
struct Seat {
    /// "ahead", "left", "right", "behind", or "AZIMUTH[,ELEVATION]". Throws an ArgumentError.
    static Seat parse(std::string_view text);

    /// On the shorter way to another, and by the front where both ways are as long.
    [[nodiscard]] Seat towards(const Seat& other, double share) const;

    /// A unit vector in the listener's coordinates.
    [[nodiscard]] Vector3 direction() const;

    /// Such as "45 left, 10 up".
    [[nodiscard]] std::string describe() const;

    bool operator==(const Seat&) const = default;

    double azimuth = 0;
    double elevation = 0;
};

struct SeatWish {
    std::optional<Seat> fixed;
    int priority = 0;
};

/// Gives each of a row of talkers a seat on the arc from the left ear to the right, where no two
/// have the same delay between the ears.
///
/// A fixed talker in front takes the place of the nearest seat. Those with a priority then take the
/// seats nearest to ahead, and the rest keep their order from left to right.
std::vector<Seat> assignSeats(std::span<const SeatWish> row);

} // namespace scenesound::core
