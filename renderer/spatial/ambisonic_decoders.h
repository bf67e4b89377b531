#pragma once

#include "renderer/spatial/harmonics.h"
#include "renderer/spatial/sphere_mesh.h"

namespace scenesound::core {

/// Gains from spherical harmonics: a row for each loudspeaker, a column for each harmonic.
using DecodingMatrix = Eigen::MatrixXd;

/// The plain panning formulas. With a the angle to a loudspeaker, they are (1 + 2 cos a + 2 cos 2a)
/// / N on a ring and (1 + 3 cos a + 5 P2(cos a)) / N on a solid, cut off at the order, 1 or 2.
DecodingMatrix plainDecoder(const Directions& speakers, std::size_t order);

/// Whether loudspeakers stand so evenly that those formulas bring back the field they are given.
bool suitsPlainDecoder(const Directions& speakers, std::size_t order);

/// All-round ambisonic decoding (Zotter and Frank, 2012): the field is decoded with max-rE weights
/// to very many even directions, and a panner plays those. So it suits whatever a panner does.
class AllradDesign {
public:
    explicit AllradDesign(const Panner& panner);

    /// Round the horizon, a source has on average the power that the panner would give it.
    [[nodiscard]] DecodingMatrix decoder(std::size_t order) const;

private:
    DecodingMatrix correlation_; ///< The mean over the sphere of each gain times each harmonic.
    double pannedPower_ = 0;
};

} // namespace scenesound::core
