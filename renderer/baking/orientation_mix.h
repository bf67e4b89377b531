#pragma once

#include "renderer/baking/head_spectra.h"
#include "renderer/baking/loop_seam.h"
#include "renderer/dsp/limiter.h"

namespace scenesound::core {

/// Room to work in, which all the mixes of one thread share.
struct BakingScratch {
    explicit BakingScratch(const HeadSpectra& head);

    TiledFft fft;
    /// A little over the size of a pair, so that the same bins of each do not crowd one set of the
    /// cache.
    std::size_t sumStride;

    AlignedBuffer sums; ///< A pair of spectra for each segment.
    std::vector<float> filtered;
    std::vector<float> interleaved;
};

/// The binaural mix for one orientation of the head, with a limiter of its own. For one thread at a
/// time.
class OrientationMix {
public:
    /// The spectra must outlive it. The seam counts the frames of the scene.
    OrientationMix(const HeadSpectra& head, HeadSpectra::Pose pose, bool hasLimiter, LoopSeam seam);

    /// By how many frames its samples lag behind the scene's clock.
    [[nodiscard]] std::size_t latency() const;

    /// Fills `interleaved` with the next frames, which are as many as the grains' stems had.
    void mix(std::span<const Grain> grains, BakingScratch& scratch,
             std::span<std::int16_t> interleaved);

    /// So far, before the samples were cut to 16 bits.
    [[nodiscard]] float peak() const { return peak_; }
    [[nodiscard]] double deepestLimiting() const { return limiter_ ? limiter_->deepestGain() : 1; }

private:
    void sumSpectra(std::span<const Grain> grains, BakingScratch& scratch) const;
    void overlapSegments(std::size_t frames, BakingScratch& scratch);
    void quantize(std::span<const float> samples, std::span<std::int16_t> interleaved);

    const HeadSpectra& head_;
    HeadSpectra::Pose pose_;
    std::vector<float> tail_; ///< What rings on into the next frames, interleaved.
    std::size_t framesBeforeScene_;
    LoopSeam seam_;
    std::optional<Limiter> limiter_;
    float peak_ = 0;
};

} // namespace scenesound::core
