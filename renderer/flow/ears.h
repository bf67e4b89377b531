#pragma once

#include "renderer/dsp/bus.h"
#include "renderer/flow/block.h"
#include "renderer/headphones/head.h"

namespace scenesound::core {

/// Room to work in, which all the Ears of one thread share.
struct EarScratch {
    EarScratch(const Head& head, const BlockFormat& format);

    float bassSmoothing;   ///< The share of the way that a one-pole low-pass goes in a frame.
    AlignedBuffer input;   ///< A voice's recent past, and then its block.
    AlignedBuffer delayed; ///< The same, as one ear gets it.
    AlignedBuffer response;
};

/// One voice's way through a head: for each ear a delay that glides, and then a filter that is
/// cross-faded from block to block. Made on the scene thread; used on an audio thread.
class alignas(cacheLineSize) Ears {
public:
    /// How much of a voice they get.
    struct Gain {
        float whole = 0;
        float treble = 0; ///< More of what lies above the band where a bed keeps the phase.
    };

    /// The head must outlive them. The ears are `firstChannel` of the bus and the next.
    Ears(const Head& head, std::size_t firstChannel);

    /// Turns towards a heading over so many blocks. Silent ears are there at once.
    void aim(const Eigen::Vector3f& heading, std::size_t blocks) noexcept;

    /// Whether they would still sound without any input.
    [[nodiscard]] bool isRinging() const { return framesToRing_ > 0; }

    /// Adds a block to the bus, with a gain that runs evenly from one value to the other.
    void render(std::span<const float> samples, Gain before, Gain after, EarScratch& scratch,
                Bus& bus) noexcept;

    /// The first part of `render`: the block with that gain. It lies in the scratch.
    std::span<const float> weigh(std::span<const float> samples, Gain before, Gain after,
                                 EarScratch& scratch) noexcept;

    /// Where a heading is heard from. Within the head that is ahead, where both ears are alike.
    static Eigen::Vector3f directionOf(const Eigen::Vector3f& heading) noexcept;

private:
    void addTreble(std::span<const float> samples, float gainBefore, float gainAfter,
                   float smoothing, float* input) noexcept;

    /// Leaves the response for this block's end in the scratch. Returns false if it stays as it is.
    bool turn(std::size_t frames, EarScratch& scratch) noexcept;

    void delay(float from, float to, const EarScratch& scratch, std::span<float> output) noexcept;

    const Head& head_;
    std::size_t firstChannel_;
    Eigen::Vector3f direction_ = -Eigen::Vector3f::UnitZ();
    std::size_t blocksToTurn_ = 0;
    std::size_t framesToRing_ = 0;
    float bass_ = 0; ///< The state of the filter that the treble is left over from.

    AlignedBuffer response_;
    AlignedBuffer pastInput_;
    AlignedBuffer pastDelayed_; ///< The left ear's, and then the right one's.
};

} // namespace scenesound::core
