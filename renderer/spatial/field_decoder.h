#pragma once

#include "renderer/dsp/filter_matrix.h"
#include "renderer/layout/output_layout.h"

namespace scenesound::core {

/// The filters from a whole sound field to the channels of a layout.
struct FieldDecoder {
    /// May take a moment. Throws an Error if a layout's HRTFs cannot be read.
    static FieldDecoder create(const OutputLayout& layout, std::size_t order, double rate);

    /// Of the harmonics that it uses. Loudspeakers get no more than the third.
    std::size_t order = 0;

    std::vector<FilterPath> paths;
    std::size_t latency = 0; ///< In frames.
};

} // namespace scenesound::core
