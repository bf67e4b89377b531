#pragma once

#include "renderer/headphones/head.h"

namespace scenesound::core {

/// A head without a colour of its own: the far ear hears later, by Woodworth's formula for a
/// sphere, and softer. The powers at the two ears add up to 1.
class SphericalHead final : public Head {
public:
    explicit SphericalHead(double rate);

    void respond(const Eigen::Vector3f& direction,
                 std::span<float> response) const noexcept override;

private:
    float radiusInFrames_;
};

} // namespace scenesound::core
