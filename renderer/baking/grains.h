#pragma once

#include "renderer/baking/stem_recorder.h"
#include "renderer/dsp/tiled_fft.h"

#include <variant>

namespace scenesound::core {

/// A piece of sound that one filter takes to each ear, whichever way the head is turned. It is kept
/// as the spectra of the segments that it lies in.
struct Grain {
    struct FromDirection {
        ChannelRole role;
        Bearing bearing;
    };

    struct FromBus {
        std::size_t channel = 0;
    };

    std::variant<FromDirection, FromBus> source;
    std::size_t firstSegment = 0;
    std::size_t segments = 0;
    AlignedBuffer spectra = {}; ///< As the inputs of EarProducts.
};

/// Cuts stems into grains, and so does all the work that no orientation has a part in.
///
/// A voice that moves becomes grains that overlap, each fading in and out evenly round the moment
/// whose direction it has. The faster it moves, the shorter they are, down to a block each way. A
/// segment is half a transform.
class GrainCutter {
public:
    GrainCutter(std::size_t blockFrames, std::size_t transformLength);

    std::vector<Grain> cut(const Stems& stems);

private:
    /// The indices of the bearings that get a grain: the first, the last, and as few as will do.
    [[nodiscard]] std::vector<std::size_t> keysOf(const Stems::Take& take) const;

    void cutTake(const Stems::Take& take, std::vector<Grain>& grains);

    /// Adds a grain of samples that start at this frame of the stems, unless they are silent.
    void add(Grain grain, std::size_t firstFrame, std::span<const float> samples,
             std::vector<Grain>& grains);

    std::size_t blockFrames_;
    std::vector<float> segment_;
    TiledFft fft_;
};

} // namespace scenesound::core
