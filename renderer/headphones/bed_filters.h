#pragma once

#include "renderer/dsp/filter_matrix.h"
#include "renderer/headphones/head.h"

#include <array>

namespace scenesound::core {

/// Designs the filters that lead from spherical harmonics to a head's ears, in time with its own.
///
/// So few harmonics can follow a head's phase only at low frequencies. Above those, only the
/// magnitude is fitted (MagLS: Schörkhuber, Zaunschirm and Höldrich, 2018).
class BedDesign {
public:
    BedDesign(const Head& head, double rate);

    /// A path from each harmonic to each ear.
    [[nodiscard]] std::vector<FilterPath> filters(std::size_t order) const;

private:
    /// A row for each harmonic, and a column for each frequency.
    [[nodiscard]] Eigen::MatrixXcf fit(const Eigen::MatrixXcf& spectra, std::size_t order) const;

    double rate_;
    std::size_t taps_;
    std::size_t transformLength_;
    double meanDelay_ = 0;      ///< In frames.
    Eigen::MatrixXf harmonics_; ///< A row for each of many even directions.

    /// For each ear: a row for each of those directions, and a column for each frequency.
    std::array<Eigen::MatrixXcf, 2> spectra_;
};

} // namespace scenesound::core
