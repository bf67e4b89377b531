#pragma once

#include "renderer/dsp/air_filters.h"
#include "renderer/dsp/bands.h"

#include <numbers>

namespace scenesound::core {

/// The air, as the acoustics need it.
struct Medium {
    explicit Medium(const Propagation& propagation)
        : speed(propagation.speedOfSound),
          wavesPerMetre(bandCentres() / static_cast<float>(propagation.speedOfSound))
    {
        if (propagation.hasAirAbsorption) {
            lossPerMetre = bandCentres().unaryExpr([&](float frequency) {
                return static_cast<float>(airAbsorption(propagation.air, frequency) *
                                          std::numbers::ln10 / 10);
            });
        }
    }

    /// The share of the intensity that is left after so many metres.
    [[nodiscard]] Bands remainderAfter(double metres) const
    {
        return (-static_cast<float>(metres) * lossPerMetre).exp();
    }

    double speed;
    Bands wavesPerMetre;
    Bands lossPerMetre = Bands::Zero(); ///< In nepers of intensity.
};

} // namespace scenesound::core
