#pragma once

#include "renderer/dsp/air_filters.h"
#include "renderer/dsp/aligned_buffer.h"
#include "renderer/flow/block.h"

#include <optional>

namespace scenesound::core {

/// Room to work in, which all the AirPaths of one thread share.
struct AirScratch {
    explicit AirScratch(const BlockFormat& format);

    AlignedBuffer input; ///< A stretch's recent past, and then its block.
    AlignedBuffer tapsBefore;
    AlignedBuffer tapsAfter;
};

/// The air between a voice and the listener, which takes away its treble. Made on the scene thread;
/// used on an audio thread.
class AirPath {
public:
    /// The filters must outlive it.
    explicit AirPath(const AirFilters& filters);

    /// In metres, by the end of the next block.
    void setLength(float length) noexcept;

    /// Filters a block in place. It must be aligned, and padded for the kernels.
    void absorb(std::span<float> samples, AirScratch& scratch) noexcept;

private:
    /// Some kilometres. What lies beyond is heard as from there.
    static constexpr std::size_t mostStretches = 32;

    /// The lengths are the metres of this stretch that count, before and after the block.
    void cross(std::size_t stretch, float before, float after, std::span<float> samples,
               AirScratch& scratch) noexcept;

    const AirFilters& filters_;
    float length_ = 0;
    std::optional<float> formerLength_; ///< At the end of the last block.
    std::vector<float> pasts_;          ///< The last input of each stretch.
};

} // namespace scenesound::core
