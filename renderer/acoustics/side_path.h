#pragma once

#include "nodes/geometry.h"
#include "renderer/dsp/bands.h"

#include <optional>
#include <vector>

namespace scenesound::core {

/// A way from a source to the listener other than the straight one. It can be followed as the two
/// move, until it is traced again.
struct SidePath {
    [[nodiscard]] bool isReflected() const { return listenerMirroring.has_value(); }

    /// In metres.
    [[nodiscard]] double length(const Vector3& source, const Vector3& listener) const;

    /// From the listener to where the sound seems to come from.
    [[nodiscard]] Vector3 arrival(const Vector3& source, const Vector3& listener) const;

    /// The same in each trace, for as long as it is the same way.
    std::uint64_t id = 0;

    /// Where it bends or is reflected, from the source's end on. There is at least one.
    std::vector<Vector3> turns;

    /// Where it is reflected: takes the listener to the image at which the source aims.
    std::optional<Affine> listenerMirroring;

    /// Amplitudes.
    Bands gain = Bands::Zero();
};

/// The length of the line through some points.
double lengthThrough(std::span<const Vector3> points);

} // namespace scenesound::core
