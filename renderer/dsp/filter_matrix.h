#pragma once

#include "renderer/dsp/bus.h"

namespace scenesound::core {

/// A delay and then a finite impulse response, from one channel to another. One tap is a gain.
struct FilterPath {
    std::size_t input = 0;
    std::size_t output = 0;
    std::size_t delay = 0; ///< In frames.
    std::vector<float> taps;

    /// How many frames of its input's past it needs.
    [[nodiscard]] std::size_t reach() const { return delay + taps.size() - 1; }
};

/// Runs any number of paths between two buses. Those of an input that has rung out cost nothing.
class FilterMatrix {
public:
    FilterMatrix(const std::vector<FilterPath>& paths, std::size_t inputs, std::size_t frames);

    /// Adds a block to `output`.
    void process(const Bus& input, Bus& output) noexcept;

private:
    struct Line {
        std::vector<FilterPath> paths;
        std::size_t past = 0;
        AlignedBuffer samples; ///< So many frames of the past, and then the block.
        std::size_t framesToRing = 0;
    };

    std::size_t frames_;
    std::vector<Line> lines_; ///< One for each input.
};

} // namespace scenesound::core
