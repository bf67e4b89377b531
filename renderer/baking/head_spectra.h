#pragma once

#include "renderer/baking/grains.h"
#include "renderer/dsp/kernels.h"
#include "renderer/headphones/measured_head.h"
#include "renderer/spatial/field_rotator.h"
#include "renderer/spatial/spatializer.h"

namespace scenesound::core {

/// The very filters that a mixer for headphones has, as pairs of spectra. All threads share it.
class HeadSpectra {
public:
    /// In frames. A delay between samples rings a little both ways, and the filters leave so much
    /// room for that. It makes them later.
    static constexpr std::size_t ringing = 24;

    /// One orientation of the head.
    struct Pose {
        HeadTurn turn;
        FieldRotator::Mixing mixing;
    };

    /// The spatializer must be that of a BinauralOutput, and outlive it.
    explicit HeadSpectra(const Spatializer& spatializer);

    /// A segment of half as many frames still fits once it has been filtered.
    [[nodiscard]] std::size_t transformLength() const { return transformLength_; }

    /// Filters a grain, and adds each of its segments to a pair of spectra. See EarProducts.
    void add(const Grain& grain, const Pose& pose, std::span<float> sums,
             std::size_t sumStride) const noexcept;

private:
    /// What a pair of filters is blended from.
    struct Recipe {
        std::array<WeightedPair, 2 * highestOrder + 1> parts{};
        std::size_t count = 0;
        std::array<float, 2> delays{}; ///< In frames.
    };

    [[nodiscard]] Recipe recipeFor(const Grain::FromDirection& voice,
                                   const Pose& pose) const noexcept;
    [[nodiscard]] Recipe recipeFor(const Grain::FromBus& bus, const Pose& pose) const noexcept;

    /// Of a pair in one of the two tables: a response of the head, or a channel of the bus.
    [[nodiscard]] std::size_t offsetOf(std::size_t pair) const
    {
        return 2 * pair * transformLength_;
    }

    /// For a delay in frames.
    [[nodiscard]] float turnPerBin(float delay) const;

    const Spatializer& spatializer_;
    const MeasuredHead& head_;
    std::size_t transformLength_;
    AlignedBuffer responses_;
    AlignedBuffer busFilters_;
};

} // namespace scenesound::core
