#include "services/conference/call_receiver.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace scenesound::core {

namespace {

/// In seconds: what is taken for the mixer's burst at first, and the most that is allowed for.
constexpr double guessedMixerBurst = 0.016;
constexpr double longestMixerBurst = 0.25;

bool comesSoonAfter(const VoicePacket& packet, const VoicePacket& former)
{
    constexpr int mostSteps = 8;
    const auto steps = static_cast<std::int16_t>(packet.sequence - former.sequence);
    return packet.codec == former.codec && packet.source == former.source && steps != 0 &&
           std::abs(steps) <= mostSteps;
}

} // namespace

CallReceiver::Stream::Stream(const VoicePacket& first, int rate)
    : playout(first), resampler(first.codec->rate, rate, 1)
{
}

CallReceiver::CallReceiver(int rate, std::shared_ptr<MixClock> clock)
    : clip_(std::make_shared<LiveClip>(rate, ChannelLayout{Speaker::FrontCenter},
                                       std::move(clock))),
      lastFeed_(clip_->clock().now()), spellStart_(lastFeed_), formerBurst_(guessedMixerBurst)
{
}

void CallReceiver::receive(const VoicePacket& packet)
{
    const auto rate = static_cast<int>(clip_->rate());
    const std::optional<VoicePacket> stray = std::exchange(stray_, std::nullopt);

    if (!stream_) {
        stream_ = std::make_unique<Stream>(packet, rate);
    } else if (stream_->playout.fits(packet)) {
        stream_->playout.put(packet);
    } else if (stray && comesSoonAfter(packet, *stray)) {
        switchTo(std::make_unique<Stream>(*stray, rate));
        if (stream_->playout.fits(packet)) {
            stream_->playout.put(packet);
        }
    } else {
        stray_ = packet;
    }
}

void CallReceiver::switchTo(std::unique_ptr<Stream> next)
{
    formerCounts_ = counts();
    stream_ = std::move(next);
    clip_->breakAt(clip_->end());
}

void CallReceiver::feed()
{
    constexpr double spare = 0.001;

    const double wanted = measureBursts() + spare;
    while (stream_ && clip_->reserve() < wanted) {
        const double lacking = wanted - std::max(clip_->reserve(), 0.0);
        const auto count = static_cast<std::size_t>(std::ceil(lacking * codec()->rate));
        clip_->append(stream_->resampler.process(stream_->playout.pull(count)));
    }
}

double CallReceiver::measureBursts()
{
    constexpr double spell = 2;

    const double now = clip_->clock().now();
    burst_ = std::max(burst_, std::min(now - std::exchange(lastFeed_, now), longestMixerBurst));
    if (now - spellStart_ > spell) {
        spellStart_ = now;
        formerBurst_ = std::exchange(burst_, 0);
    }
    return std::max(burst_, formerBurst_);
}

const VoiceCodec* CallReceiver::codec() const
{
    return stream_ ? &stream_->playout.codec() : nullptr;
}

double CallReceiver::delay() const
{
    if (!stream_) {
        return 0;
    }
    return stream_->playout.wait() + stream_->resampler.held() +
           std::max(clip_->end() - clip_->clock().now(), 0.0);
}

PacketCounts CallReceiver::counts() const
{
    const PacketCounts present = stream_ ? stream_->playout.counts() : PacketCounts();
    return {formerCounts_.played + present.played, formerCounts_.missed + present.missed};
}

} // namespace scenesound::core
