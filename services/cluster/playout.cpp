#include "services/cluster/playout.h"

#include "renderer/dsp/denormals.h"

#include <algorithm>

namespace scenesound::core {
namespace {

/// Each has a resampler of its own, whereas the shards of one share theirs.
constexpr std::size_t mostPerformances = 16;
constexpr std::size_t mostQueuedBytes = std::size_t{256} << 20;

/// In seconds: twice the longest latency of a sender.
constexpr double farthestAhead = 10;

/// In seconds, after which a sender counts as gone and its sound as too late.
constexpr double playoutPatience = 1;

double missedTimeOf(const PerformancePlayer& player)
{
    return static_cast<double>(player.missedFrames()) / player.format().rate;
}

std::string channelCountText(std::size_t count)
{
    return std::to_string(count) + (count == 1 ? " channel" : " channels");
}

} // namespace

Playout::Playout(const PlayoutSettings& settings) : settings_(settings)
{
    Resampler::forRatio(1); // Builds them now, and not while sound is due.
    if (settings.hasLimiter) {
        limiter_.emplace(settings.rate, settings.channels);
    }
}

void Playout::take(SoundPacket packet, const PeerAddress& from, double now)
{
    if (!packet.heardAt || std::abs(*packet.heardAt - now) > farthestAhead) {
        return;
    }
    Sender* sender = admit(packet, from);
    if (sender == nullptr) {
        return;
    }

    sender->lastArrival = now;
    sender->lastDue = *packet.heardAt;
    checkPunctuality(*sender, *packet.heardAt);
    if (bytes_ > mostQueuedBytes) {
        warnOnce("over " + toSizeText(mostQueuedBytes) +
                 " of sound are waiting, and more is dropped; lower the senders' --latency");
        return;
    }
    bytes_ += packet.samples.size() * sizeof(float);
    PerformancePlayer& player = players_.at(packet.performance);
    player.take(std::move(packet));
}

Playout::Sender* Playout::admit(const SoundPacket& packet, const PeerAddress& from)
{
    const StreamFormat& format = packet.format;
    const auto player = players_.find(packet.performance);
    if (player != players_.end() && player->second.format() != format) {
        warnOnce(from.host.text() +
                 " is not played: it sends other channels than the other shards");
        return nullptr;
    }

    const SenderKey key{packet.performance, packet.shardIndex};
    if (const auto known = senders_.find(key); known != senders_.end()) {
        return &known->second;
    }
    if (senders_.size() >= settings_.mostSenders ||
        (player == players_.end() && players_.size() >= mostPerformances)) {
        warnOnce("further senders are not played: the limits are " +
                 std::to_string(settings_.mostSenders) + " senders and " +
                 std::to_string(mostPerformances) + " scenes");
        return nullptr;
    }
    if (format.rate / settings_.rate >= Resampler::mostRatio / 2) {
        warnOnce(from.host.text() + " is not played: its rate is too far above the device's");
        return nullptr;
    }

    std::string name = from.host.text();
    if (format.shardCount > 1) {
        name = "shard " + std::to_string(packet.shardIndex + 1) + "/" +
               std::to_string(format.shardCount) + " from " + name;
    }
    news_.push_back({false, "playing " + name + ": " + channelCountText(format.channels) + " at " +
                                std::to_string(format.rate) + " Hz"});
    if (format.channels != settings_.channels) {
        warnOnce(from.host.text() + " sends " + channelCountText(format.channels) +
                 ", and this receiver plays " + std::to_string(settings_.channels) +
                 "; --layout or --channels sets that");
    }

    players_.try_emplace(packet.performance, format, settings_.rate, settings_.channels);
    return &senders_.try_emplace(key, Sender{name}).first->second;
}

void Playout::checkPunctuality(Sender& sender, double heardAt)
{
    // A few are a hiccup, which the count of missed sound tells of.
    constexpr std::size_t mostLatePackets = 200;

    sender.latePackets = heardAt < renderedUntil_ ? sender.latePackets + 1 : 0;
    if (sender.latePackets == mostLatePackets) {
        warnOnce("the sound of " + sender.name +
                 " comes too late to be played; raise the sender's --latency, or lower this one's");
    }
}

void Playout::render(std::span<float> interleaved, std::optional<HeardTime> heard, double now)
{
    const ScopedFlushToZero flushToZero;
    if (heard) {
        const std::size_t frames = interleaved.size() / settings_.channels;
        heard->time += limiter_ ? static_cast<double>(limiter_->latency()) / settings_.rate : 0;
        renderedUntil_ = heard->time + static_cast<double>(frames) / settings_.rate;
    }

    std::ranges::fill(interleaved, 0.0F);
    bytes_ = 0;
    for (auto& [performance, player] : players_) {
        player.forgetBefore((heard ? heard->time : now) - playoutPatience);
        if (heard) {
            player.addTo(interleaved, *heard);
        } else {
            player.interrupt();
        }
        bytes_ += player.bytes();
    }
    if (limiter_) {
        limiter_->process(interleaved);
    }
    dismissSilentSenders(heard ? std::min(heard->time, now) : now);
}

void Playout::dismissSilentSenders(double now)
{
    std::erase_if(senders_, [&](const auto& entry) {
        const Sender& sender = entry.second;
        const bool isGone = now > std::max(sender.lastArrival, sender.lastDue) + playoutPatience;
        if (isGone) {
            news_.push_back({false, sender.name + " has stopped"});
        }
        return isGone;
    });
    std::erase_if(players_, [this](const auto& entry) {
        const auto sender = senders_.lower_bound({entry.first, 0});
        const bool hasEnded = sender == senders_.end() || sender->first.first != entry.first;
        formerMissedTime_ += hasEnded ? missedTimeOf(entry.second) : 0;
        return hasEnded;
    });
}

double Playout::missedTime() const
{
    double sum = formerMissedTime_;
    for (const auto& [performance, player] : players_) {
        sum += missedTimeOf(player);
    }
    return sum;
}

void Playout::warnOnce(const std::string& text)
{
    constexpr std::size_t mostWarnings = 100;
    if (warnings_.size() < mostWarnings && warnings_.insert(text).second) {
        news_.push_back({true, text});
    }
}

} // namespace scenesound::core
