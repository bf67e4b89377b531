#pragma once

#include "renderer/dsp/bus.h"
#include "renderer/dsp/delay_line.h"

#include <optional>

namespace scenesound::core {

/// Web Audio's compressor: it looks 6 ms ahead, treats all channels alike and makes up for part of
/// what it takes. The knee is a parabola in decibels, and the level is the peak of the last 12 ms.
class Compressor {
public:
    /// Levels are in decibels.
    struct Curve {
        double threshold = 0;
        double knee = 0;
        double ratio = 1;

        /// At most 0.
        [[nodiscard]] double reductionAt(double level) const;
    };

    /// In seconds for 10 dB.
    struct Speeds {
        double attack = 0;
        double release = 0;
    };

    Compressor(double rate, std::size_t channels);

    [[nodiscard]] std::size_t latency() const { return latency_; }

    /// In decibels, without the make-up gain.
    [[nodiscard]] double reduction() const { return reduction_; }

    /// Works in place, on a quantum, over which the curve changes to this one.
    void process(Bus& bus, const Curve& curve, const Speeds& speeds) noexcept;

private:
    /// The gain is worked out so often, and runs evenly in between.
    static constexpr std::size_t stepFrames = 16;

    /// Takes in the next step's frames, and sets the reduction for their end.
    void follow(Bus& bus, std::size_t first, const Curve& curve, const Speeds& speeds) noexcept;

    double stepDuration_;
    std::size_t latency_;
    std::vector<DelayLine> lines_;
    std::vector<float> peaks_; ///< Of the last steps; a ring.
    std::size_t nextPeak_ = 0;
    double reduction_ = 0;
    float gain_ = 1;
    std::optional<Curve> curve_; ///< Of the last step.
};

} // namespace scenesound::core
