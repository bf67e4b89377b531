#pragma once

#include "renderer/dsp/bus.h"
#include "renderer/headphones/head.h"

namespace scenesound {

/// Room to work in, which all the Ears of one thread share.
struct EarScratch {
    EarScratch(const Head& head, std::size_t frames);

    AlignedBuffer input;   ///< A voice's recent past, and then its block.
    AlignedBuffer delayed; ///< The same, as one ear gets it.
    std::vector<float> response;
};

/// One voice's way through a head: for each ear a delay that glides, and then a filter that is
/// cross-faded from block to block. Made on the scene thread; used on an audio thread.
class Ears {
public:
    /// The head must outlive them. The ears are `firstChannel` of the bus and the next.
    Ears(const Head& head, std::size_t firstChannel);

    /// Turns towards a heading over so many blocks. Silent ears are there at once.
    void aim(const Eigen::Vector3f& heading, std::size_t blocks) noexcept;

    /// Whether they would still sound without any input.
    [[nodiscard]] bool isRinging() const { return framesToRing_ > 0; }

    /// Adds a block to the bus, with a gain that runs evenly from one value to the other.
    void render(std::span<const float> samples, float gainBefore, float gainAfter,
                EarScratch& scratch, Bus& bus) noexcept;

private:
    /// Leaves the response for this block's end in the scratch. Returns false if it stays as it is.
    bool turn(std::size_t frames, EarScratch& scratch) noexcept;

    void delay(float from, float to, const EarScratch& scratch, std::span<float> output) noexcept;

    const Head& head_;
    std::size_t firstChannel_;
    Eigen::Vector3f direction_ = -Eigen::Vector3f::UnitZ();
    std::size_t blocksToTurn_ = 0;
    std::size_t framesToRing_ = 0;

    std::vector<float> response_;
    std::vector<float> pastInput_;
    std::vector<float> pastDelayed_; ///< The left ear's, and then the right one's.
};

} // namespace scenesound
