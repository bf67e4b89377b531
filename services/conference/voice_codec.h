#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace scenesound::core {

/// A way of coding a call's sound, as RTP has it (RFC 3551 4.5 and RFC 7587).
struct VoiceCodec {
    enum class Kind : std::uint8_t { Opus, G722, MuLaw, ALaw };

    Kind kind;
    const char* name;   ///< In SDP.
    int payloadType;    ///< The fixed one, or the one that is offered.
    int rate;           ///< Of its samples.
    int clockRate;      ///< Of its timestamps. G.722's is half its rate, by an old mistake.
    int statedChannels; ///< Opus always states two. All are sent and heard as one.
};

/// Those that this FFmpeg can both decode and encode, the best first.
std::span<const VoiceCodec> voiceCodecs();

/// Each packet that is sent holds this part of a second.
inline constexpr int voicePacketsPerSecond = 50;

class VoiceDecoder {
public:
    explicit VoiceDecoder(const VoiceCodec& codec);
    VoiceDecoder(const VoiceDecoder&) = delete;
    VoiceDecoder& operator=(const VoiceDecoder&) = delete;
    ~VoiceDecoder();

    /// Adds the packet's samples. One that is damaged adds none.
    void decode(std::span<const std::uint8_t> payload, std::vector<float>& samples);

private:
    std::unique_ptr<struct VoiceCoder> coder_;
};

class VoiceEncoder {
public:
    explicit VoiceEncoder(const VoiceCodec& codec);
    VoiceEncoder(const VoiceEncoder&) = delete;
    VoiceEncoder& operator=(const VoiceEncoder&) = delete;
    ~VoiceEncoder();

    /// Takes the samples of one packet. The result lasts until the next call.
    std::span<const std::uint8_t> encode(std::span<const float> samples);

private:
    std::unique_ptr<struct VoiceCoder> coder_;
    std::int64_t encodedFrames_ = 0;
};

} // namespace scenesound::core
