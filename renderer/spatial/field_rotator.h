#pragma once

#include "renderer/spatial/harmonics.h"

namespace scenesound::core {

/// Finds what a turn does to the channels of a sound field.
class FieldRotator {
public:
    /// Entry (r, c) is how much of channel c goes to channel r. Only harmonics of one degree mix.
    using Mixing =
        Eigen::Matrix<float, AllHarmonics::RowsAtCompileTime, AllHarmonics::RowsAtCompileTime>;

    FieldRotator();

    /// For a turn that takes the field's directions to the listener's. Audio thread.
    [[nodiscard]] Mixing mixingFor(const Eigen::Quaternionf& turn) const noexcept;

private:
    /// Each channel is a weighted sum of plane waves from so many fixed directions, and those are
    /// turned.
    static constexpr int waveCount = 24;

    Eigen::Matrix<float, 3, waveCount> waves_;
    Eigen::Matrix<float, waveCount, AllHarmonics::RowsAtCompileTime> weights_;
};

} // namespace scenesound::core
