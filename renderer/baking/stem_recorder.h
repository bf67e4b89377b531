#pragma once

#include "renderer/flow/stem_sink.h"
#include "renderer/spatial/bearing.h"

#include <unordered_map>

namespace scenesound::core {

/// Some blocks of a mix for headphones, as they are for any orientation of the head.
struct Stems {
    /// A voice with ears of its own, over blocks that follow each other.
    struct Take {
        ChannelRole role;
        std::size_t firstFrame = 0;
        std::vector<float> samples;
        std::vector<Bearing> bearings; ///< At its start, and at the end of each block.
    };

    std::size_t frames = 0;
    std::vector<Take> takes;

    /// Each channel of the mixer's bus, up to the last block in which it sounds.
    std::vector<std::vector<float>> bus;
};

class StemRecorder final : public StemSink {
public:
    explicit StemRecorder(std::size_t blockFrames) : blockFrames_(blockFrames) {}

    void takeVoice(const Placement& voice, std::span<const float> samples) override;
    void takeBus(const Bus& bus) override;

    [[nodiscard]] std::size_t frames() const { return stems_.frames; }

    /// All since the last call.
    Stems handOver();

private:
    /// Of a voice that has sounded in the last block, or in this one.
    struct Thread {
        Bearing bearing;
        std::optional<std::size_t> take; ///< None after a hand-over.
        bool isInThisBlock = false;
    };

    std::size_t blockFrames_;
    Stems stems_;
    std::unordered_map<const Placement*, Thread> threads_;
};

} // namespace scenesound::core
