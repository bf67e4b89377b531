#pragma once

#include "renderer/media/clip.h"
#include "renderer/streams/drift_resampler.h"
#include "services/conference/voice_codec.h"

#include <map>
#include <optional>

namespace scenesound::core {

/// What goes back to the callers, a packet at a time: a clip in a loop, or silence. It is encoded
/// once for each codec, however many callers use that. Made on the scene thread, used on one other.
class ReturnPath {
public:
    /// The clip may be null.
    explicit ReturnPath(std::shared_ptr<Clip> clip);

    void setMuted(bool isMuted) { isMuted_ = isMuted; }

    /// Goes back to the start of the clip.
    void rewind() { packets_ = 0; }

    /// Moves on to the next packet.
    void advance();

    /// The present one. It lasts until the next `advance`.
    std::span<const std::uint8_t> payloadFor(const VoiceCodec& codec);

private:
    struct Encoding {
        Encoding(const VoiceCodec& codec, int sourceRate);

        DriftResampler resampler;
        VoiceEncoder encoder;
        std::vector<float> waiting;
        std::optional<std::span<const std::uint8_t>> payload;
    };

    void addChannel(std::size_t channel, std::int64_t first);

    std::shared_ptr<Clip> clip_;
    std::unique_ptr<ClipReader> reader_;
    int rate_;
    std::int64_t packets_ = 0;
    std::vector<float> piece_;
    bool isMuted_ = false;
    float gain_ = 1;
    std::map<const VoiceCodec*, Encoding> encodings_;
};

} // namespace scenesound::core
