#include "renderer/planning/travel_time.h"

#include <cmath>

namespace scenesound::core {
namespace {

/// Goes back in time from the present, in steps too short to pass over a solution.
double approachLatestSolution(const Trajectory& source, const Radiation& radiation, double mach,
                              double time, const Vector3& listener)
{
    double travelTime = 0;
    for (int round = 0; round < 100; ++round) {
        const double emitted = time - travelTime;
        const double shortfall =
            radiation.travelTime(emitted, listener - source.at(emitted).position) - travelTime;
        if (shortfall < 1e-4) {
            break;
        }
        travelTime += shortfall / (1 + mach);
    }
    return travelTime;
}

/// One step of Newton's method, and then secants.
std::optional<Arrival> refine(const Trajectory& source, const Radiation& radiation,
                              const Propagation& propagation, double time, const Vector3& listener,
                              double travelTime)
{
    // For a sphere the first slope is exact, so a last step this short leaves next to no error.
    const double tolerance = propagation.wavefront == Wavefront::Sphere ? 1e-6 : 1e-10;

    double step = 0;
    double lastShortfall = 0;
    for (int round = 0; round < 20; ++round) {
        const Trajectory::Point point = source.at(time - travelTime);
        const Vector3 offset = listener - point.position;
        const double needed = radiation.travelTime(time - travelTime, offset);
        const double shortfall = needed - travelTime;

        double slope = 1;
        if (round > 0) {
            slope = (lastShortfall - shortfall) / step;
        } else if (needed > 0) {
            slope -= offset.dot(point.velocity) * needed / offset.squaredNorm();
        }
        if (!(slope > 1e-3)) {
            break;
        }

        step = shortfall / slope;
        lastShortfall = shortfall;
        travelTime += step;
        if (std::abs(step) < tolerance + 1e-12 * travelTime) {
            return Arrival{travelTime, offset + step * point.velocity};
        }
    }
    return std::nullopt;
}

} // namespace

std::optional<Arrival> solveArrival(const Trajectory& source, const Radiation& radiation,
                                    const Propagation& propagation, double time,
                                    const Vector3& listener, std::optional<double> guess)
{
    const double mach = source.topSpeed() / propagation.speedOfSound;
    if (guess && mach < 1) {
        if (auto arrival = refine(source, radiation, propagation, time, listener, *guess)) {
            return arrival;
        }
    }
    return refine(source, radiation, propagation, time, listener,
                  approachLatestSolution(source, radiation, mach, time, listener));
}

double dopplerFactor(const Trajectory::Point& source, const Trajectory::Point& listener,
                     double speedOfSound)
{
    const Vector3 direction = (listener.position - source.position).normalized();
    return (speedOfSound - listener.velocity.dot(direction)) /
           (speedOfSound - source.velocity.dot(direction));
}

} // namespace scenesound::core
