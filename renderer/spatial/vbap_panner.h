#pragma once

#include "renderer/spatial/panner.h"
#include "renderer/spatial/sphere_mesh.h"

namespace scenesound::core {

/// Vector base amplitude panning in three dimensions (Pulkki, 1997): a voice plays from the corners
/// of the triangle of loudspeakers that it lies in.
///
/// Imaginary loudspeakers stand where the array has a hole, and in the middle of each face of more
/// than three corners, which no triangles would cut up evenly. Their neighbours play their part.
class VbapPanner final : public AmplitudePanner {
public:
    explicit VbapPanner(const Directions& speakers);

private:
    struct Plan;

    explicit VbapPanner(const Plan& plan);

    void addGains(const Eigen::Vector3f& direction, std::span<float> gains) const noexcept override;

    SphereMesh mesh_;

    /// For each corner of the mesh, the loudspeakers that play it: for a real one, itself.
    std::vector<std::vector<std::size_t>> players_;
};

} // namespace scenesound::core
