#include "services/conference/call_receiver.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace scenesound::core {

namespace {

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
    : clip_(std::make_shared<LiveClip>(rate, ChannelLayout{Speaker::FrontCenter}, std::move(clock)))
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

void CallReceiver::feed(double time)
{
    const double wanted = forecast_.nextAdvance(time, clip_->clock().now());
    while (stream_ && clip_->reserve() < wanted) {
        const double lacking = wanted - std::max(clip_->reserve(), 0.0);
        const auto count = static_cast<std::size_t>(std::ceil(lacking * codec()->rate));
        clip_->append(stream_->resampler.process(stream_->playout.pull(count)));
    }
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
    return stream_->playout.wait() + stream_->resampler.held() + forecast_.lead() +
           clip_->deadline() - clip_->clock().now();
}

PacketCounts CallReceiver::counts() const
{
    const PacketCounts present = stream_ ? stream_->playout.counts() : PacketCounts();
    return {formerCounts_.played + present.played, formerCounts_.missed + present.missed};
}

} // namespace scenesound::core
