#pragma once

#include "renderer/flow/ears.h"
#include "renderer/flow/mix_sink.h"
#include "renderer/flow/sound_delay.h"
#include "renderer/flow/stem_sink.h"
#include "renderer/spatial/spatializer.h"

namespace scenesound::core {

/// All that the voices share that one thread renders. Nothing in it lasts from block to block.
struct alignas(cacheLineSize) VoiceWorkspace {
    VoiceWorkspace(const BlockFormat& blockFormat, const Spatializer& spatializer)
        : format(blockFormat), rampBlocks(format.blocksIn(fadeDuration)), delayScratch(format),
          sink(format.frames, spatializer.busWidth), gainsBefore(spatializer.busWidth + 1)
    {
        if (spatializer.head) {
            earScratch = std::make_unique<EarScratch>(*spatializer.head, format);
        }
    }

    BlockFormat format;
    std::size_t rampBlocks;
    DelayScratch delayScratch;
    MixSink sink;
    AlignedBuffer gainsBefore;
    std::unique_ptr<EarScratch> earScratch; ///< On headphones.
    HeadTurn head;

    /// If there is one, it gets the voices in the place of their ears.
    StemSink* stems = nullptr;
};

} // namespace scenesound::core
