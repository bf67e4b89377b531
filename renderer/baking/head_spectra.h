#pragma once

#include "renderer/baking/grains.h"
#include "renderer/headphones/measured_head.h"
#include "renderer/spatial/field_rotator.h"
#include "renderer/spatial/spatializer.h"

namespace scenesound::core {

/// The very filters that a mixer for headphones has, as split spectra. All threads share it.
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

    [[nodiscard]] std::size_t transformLength() const { return transformLength_; }

    /// How long a segment may be for its filtered sound to fit a transform.
    [[nodiscard]] std::size_t segmentFrames() const { return transformLength_ - reach_; }

    /// Gives the left ear's spectrum for a grain, and then the right one's.
    void respond(const Grain& grain, const Pose& pose, std::span<float> spectra) const noexcept;

private:
    void respondTo(const Grain::FromDirection& voice, const Pose& pose, std::span<float> left,
                   std::span<float> right) const noexcept;
    void respondTo(const Grain::FromBus& bus, const Pose& pose, std::span<float> left,
                   std::span<float> right) const noexcept;

    /// Of a filter in one of the two tables: a response of the head, or a channel of the bus.
    [[nodiscard]] std::size_t offsetOf(std::size_t filter, std::size_t ear) const
    {
        return (2 * filter + ear) * transformLength_;
    }

    /// For a delay in frames.
    [[nodiscard]] float turnPerBin(float delay) const;

    const Spatializer& spatializer_;
    const MeasuredHead& head_;
    std::size_t reach_;
    std::size_t transformLength_;
    AlignedBuffer responses_;
    AlignedBuffer busFilters_;
};

} // namespace scenesound::core
