#include "services/conference/return_path.h"

#include <algorithm>
#include <cmath>

namespace scenesound::core {

/// The silence at the start makes up for what the resampler holds back.
ReturnPath::Encoding::Encoding(const VoiceCodec& codec, int sourceRate)
    : resampler(sourceRate, codec.rate, 1), encoder(codec),
      waiting(static_cast<std::size_t>(codec.rate / 200))
{
}

ReturnPath::ReturnPath(std::shared_ptr<Clip> clip)
    : clip_(std::move(clip)), reader_(clip_ ? clip_->openReader(0, Direction::Forwards) : nullptr),
      rate_(clip_ ? static_cast<int>(std::lround(clip_->rate())) : 8000)
{
}

void ReturnPath::advance()
{
    std::erase_if(encodings_, [](const auto& entry) { return !entry.second.payload; });
    for (auto& entry : encodings_) {
        entry.second.payload.reset();
    }

    const std::int64_t first = packets_ * rate_ / voicePacketsPerSecond;
    const std::int64_t end = ++packets_ * rate_ / voicePacketsPerSecond;
    piece_.assign(static_cast<std::size_t>(end - first), 0);
    if (!clip_) {
        return;
    }

    const std::size_t channels = clip_->channels().size();
    for (std::size_t channel = 0; channel < channels; ++channel) {
        addChannel(channel, first);
    }

    const float step = (isMuted_ ? -1.0F : 1.0F) / static_cast<float>(piece_.size());
    for (float& sample : piece_) {
        gain_ = std::clamp(gain_ + step, 0.0F, 1.0F);
        sample *= gain_ / static_cast<float>(channels);
    }
}

void ReturnPath::addChannel(std::size_t channel, std::int64_t first)
{
    std::vector<float> buffer;
    for (auto sum = piece_.begin(); sum != piece_.end();) {
        const std::int64_t frame = (first + (sum - piece_.begin())) % clip_->frames();
        buffer.resize(static_cast<std::size_t>(
            std::min<std::int64_t>(piece_.end() - sum, clip_->frames() - frame)));
        for (const float sample : reader_->read(channel, frame, buffer)) {
            *sum++ += sample;
        }
    }
}

std::span<const std::uint8_t> ReturnPath::payloadFor(const VoiceCodec& codec)
{
    Encoding& encoding = encodings_.try_emplace(&codec, codec, rate_).first->second;
    if (!encoding.payload) {
        std::vector<float>& waiting = encoding.waiting;
        const std::span<const float> resampled = encoding.resampler.process(piece_);
        waiting.insert(waiting.end(), resampled.begin(), resampled.end());

        const auto count = static_cast<std::size_t>(codec.rate / voicePacketsPerSecond);
        waiting.resize(std::max(waiting.size(), count));
        encoding.payload = encoding.encoder.encode(std::span(waiting).first(count));
        waiting.erase(waiting.begin(), waiting.begin() + static_cast<long>(count));
    }
    return *encoding.payload;
}

} // namespace scenesound::core
