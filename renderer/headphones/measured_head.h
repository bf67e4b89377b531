#pragma once

#include "renderer/headphones/head.h"
#include "renderer/headphones/sofa_file.h"

namespace scenesound::core {

/// A head from measurements, each ear as a delay and a minimum-phase filter, at their own level.
///
/// It keeps a response for each measured direction, and has a spline fill the gaps between them
/// with further ones. Any direction then lies in a small triangle of responses, which are blended.
class MeasuredHead final : public Head {
public:
    MeasuredHead(const HeadMeasurements& measurements, double rate);

    void respond(const Eigen::Vector3f& direction,
                 std::span<float> response) const noexcept override;

    /// The kept responses, a column each.
    [[nodiscard]] const Eigen::MatrixXf& responses() const { return responses_; }

    /// Those that make up a direction's, with weights that add up to 1.
    [[nodiscard]] SphereMesh::Blend blendFor(const Eigen::Vector3f& direction) const noexcept;

private:
    struct Table;

    explicit MeasuredHead(Table table);

    SphereMesh mesh_;
    Eigen::MatrixXf responses_; ///< A column for each corner of the mesh.
};

} // namespace scenesound::core
