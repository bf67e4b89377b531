#pragma once

#include "renderer/flow/voice.h"
#include "renderer/openal/level_table.h"

#include <deque>
#include <optional>

namespace scenesound::core {

/// What all the sources of one mixer share.
struct SourceSurroundings {
    Loopback& loopback;
    const LevelTable& levels;

    /// The native back end's, for the same channels. It says how loud each direction is to be.
    const Spatializer& spatializer;

    std::size_t bufferFrames;
    std::vector<float> scratch = {};
};

/// The OpenAL source of one voice, with the buffers on its queue. Needs the context to be current.
///
/// A channel with a place is a mono source there, which OpenAL pans and shifts by its velocity. One
/// without a direction, or for the subwoofer, goes straight to the channels that the native back
/// end would give it. A harmonic of a sound field fills its own channel of a B-format source.
class StreamingSource {
public:
    /// Whether OpenAL can play it: its sound fields end at the first order.
    static bool canPlay(const ChannelRole& role) { return role.harmonic < 4; }

    StreamingSource(SourceSurroundings& surroundings, const ChannelRole& role,
                    const VoiceState& firstState);
    StreamingSource(const StreamingSource&) = delete;
    StreamingSource& operator=(const StreamingSource&) = delete;
    ~StreamingSource();

    [[nodiscard]] ALuint name() const { return name_; }

    /// Counts from its first buffer, those that have been played included.
    [[nodiscard]] std::int64_t queuedBuffers() const
    {
        return playedBuffers_ + std::ssize(buffers_);
    }

    /// Queues the next buffer: `bufferFrames` samples, or none for silence.
    void queue(std::span<const float> samples);

    /// Takes the played buffers off its queue, and returns how many frames OpenAL has read in all.
    double reclaim();

    /// Over the next block, it goes to that gain and direction and is read at that pace.
    void steer(float gain, const Bearing& bearing, double dopplerFactor);

    /// Where that block is mixed in slices: the next one ends at this share of it, from 0 to 1.
    void rampGainTo(float share) const;

    /// Whether silence stands in for its buffers.
    bool isStarving = false;

private:
    enum class Kind : std::uint8_t { Placed, Direct, Field };

    void wireDirectly(const Bearing& bearing);
    void place(const Bearing& bearing, double dopplerFactor);
    void turnField(const Bearing& bearing) const;

    SourceSurroundings& surroundings_;
    ChannelRole role_;
    Kind kind_ = Kind::Placed;
    ALenum format_ = AL_FORMAT_MONO_FLOAT32;
    std::vector<float> wiring_{1}; ///< The share of the voice in each of the format's channels.
    float polarity_;

    // The gain at each end of the block, and the factor that makes up for OpenAL's panner.
    float startGain_ = 0;
    std::optional<float> endGain_;
    float panningGain_ = 1;

    ALuint name_;
    std::deque<ALuint> buffers_;
    std::int64_t playedBuffers_ = 0;
};

} // namespace scenesound::core
