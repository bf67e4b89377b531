#pragma once

#include "renderer/planning/radiation.h"
#include "renderer/planning/trajectory.h"

#include <optional>

namespace scenesound::core {

/// The way of the sound that reaches the listener at some moment.
struct Arrival {
    double travelTime = 0;
    Vector3 offset; ///< From where the source was to where the listener is.
};

/// Solves c (t - e) = |listener(t) - source(e)| for the time of emission e.
///
/// A source that outruns its sound has several solutions; the latest is taken. There is no result
/// right at its shock wave. `guess` is a travel time close to the answer, if one is known.
std::optional<Arrival> solveArrival(const Trajectory& source, const Radiation& radiation,
                                    const Propagation& propagation, double time,
                                    const Vector3& listener, std::optional<double> guess);

/// The ratio of heard to emitted frequency, (c - vL) / (c - vS), with both speeds taken along the
/// line from the source to the listener.
double dopplerFactor(const Trajectory::Point& source, const Trajectory::Point& listener,
                     double speedOfSound);

} // namespace scenesound::core
