#include "services/conference/packet_playout.h"

#include "services/conference/splices.h"

#include <algorithm>
#include <cstdlib>

namespace scenesound::core {

namespace {

/// In milliseconds: for how long the first packet is held, when nothing is known of the network.
constexpr int firstPacketWait = 10;

// In milliseconds: by how much the delay may exceed the safe one before it is cut where that cannot
// be heard, before it is cut anywhere, and before whole packets are dropped.
constexpr int harmlessExcessDelay = 5;
constexpr int urgentExcessDelay = 25;
constexpr int hopelessExcessDelay = 100;

constexpr std::size_t mostQueuedPackets = 512;

} // namespace

PacketPlayout::PacketPlayout(const VoicePacket& first)
    : codec_(*first.codec), source_(first.source), lastTimestamp_(first.timestamp),
      transits_(codec_.rate), decoder_(codec_), concealer_(codec_.rate),
      delay_(samplesIn(firstPacketWait))
{
    put(first);
}

bool PacketPlayout::fits(const VoicePacket& packet) const
{
    return packet.codec == &codec_ && packet.source == source_ &&
           std::abs(pulled_ - placeOf(packet) - transits_.median()) < codec_.rate;
}

void PacketPlayout::put(const VoicePacket& packet)
{
    lastPlace_ = placeOf(packet);
    lastTimestamp_ = packet.timestamp;
    transits_.add(pulled_ - lastPlace_);

    if (lastPlace_ >= decodedUntil_.value_or(lastPlace_) && queue_.size() < mostQueuedPackets) {
        queue_.try_emplace(lastPlace_, packet);
    }
}

std::vector<float> PacketPlayout::pull(std::size_t count)
{
    while (ready_.size() < count) {
        dropOverdue();
        const auto lacking = static_cast<std::int64_t>(count - ready_.size());
        const std::int64_t gap = queue_.empty() ? lacking : std::min(timeUntilDue(), lacking);
        if (gap > 0) {
            concealer_.conceal(static_cast<std::size_t>(gap), ready_);
        } else {
            playNext();
        }
    }

    const auto end = ready_.begin() + static_cast<long>(count);
    std::vector<float> samples(ready_.begin(), end);
    ready_.erase(ready_.begin(), end);
    pulled_ += std::ssize(samples);
    return samples;
}

double PacketPlayout::wait() const
{
    return static_cast<double>(std::max<std::int64_t>(delay_ - transits_.median(), 0)) /
           codec_.rate;
}

std::int64_t PacketPlayout::placeOf(const VoicePacket& packet) const
{
    const auto ticks = static_cast<std::int32_t>(packet.timestamp - lastTimestamp_);
    return lastPlace_ + std::int64_t{ticks} * (codec_.rate / codec_.clockRate);
}

std::int64_t PacketPlayout::delayOf(std::int64_t place) const
{
    return pulled_ + std::ssize(ready_) - place;
}

/// One that follows on the last is played whenever it comes. After a gap, the rhythm is kept if the
/// delay is about right, and otherwise the gap is the place to mend it.
std::int64_t PacketPlayout::timeUntilDue() const
{
    const std::int64_t place = queue_.begin()->first;
    if (place == decodedUntil_) {
        return 0;
    }

    const std::int64_t excess = delay_ - transits_.safeDelay();
    const bool isAboutRight =
        excess > -samplesIn(harmlessExcessDelay) / 2 && excess < samplesIn(urgentExcessDelay);
    return (isAboutRight ? delay_ : transits_.safeDelay()) - delayOf(place);
}

void PacketPlayout::dropOverdue()
{
    const std::int64_t longest = transits_.safeDelay() + samplesIn(hopelessExcessDelay);
    while (queue_.size() > 1 && delayOf(std::next(queue_.begin())->first) > longest) {
        queue_.erase(queue_.begin());
        concealer_.conceal(0, ready_);
    }
}

void PacketPlayout::playNext()
{
    const std::int64_t place = queue_.begin()->first;
    const bool keepsRhythm = delayOf(place) == delay_;
    const std::int64_t excess = delayOf(place) - transits_.safeDelay();

    std::vector<float> sound;
    decodeNext(sound);
    if (sound.empty()) {
        return;
    }

    if (keepsRhythm && transits_.areKnown() && excess > samplesIn(harmlessExcessDelay)) {
        // A short packet alone does not hold two periods of a low voice.
        while (std::ssize(sound) < codec_.rate / voicePacketsPerSecond && !queue_.empty() &&
               queue_.begin()->first == decodedUntil_) {
            decodeNext(sound);
        }
        cutPeriods(sound, codec_.rate, static_cast<std::size_t>(excess),
                   excess > samplesIn(urgentExcessDelay));
    }

    concealer_.pass(sound, !keepsRhythm, ready_);
    delay_ = delayOf(decodedUntil_.value_or(place));
}

void PacketPlayout::decodeNext(std::vector<float>& sound)
{
    const auto entry = queue_.extract(queue_.begin());
    const VoicePacket& packet = entry.mapped();
    const std::int64_t before = std::ssize(sound);
    decoder_.decode(packet.payload, sound);
    if (std::ssize(sound) == before) {
        return;
    }

    if (const auto step = static_cast<std::int16_t>(packet.sequence - lastSequence_);
        decodedUntil_ && step > 1) {
        counts_.missed += static_cast<std::uint64_t>(step - 1);
    }
    ++counts_.played;
    lastSequence_ = packet.sequence;

    decodedUntil_ = entry.key() + std::ssize(sound) - before;
    queue_.erase(queue_.begin(), queue_.lower_bound(*decodedUntil_));
}

std::int64_t PacketPlayout::samplesIn(int milliseconds) const
{
    return std::int64_t{codec_.rate} * milliseconds / 1000;
}

} // namespace scenesound::core
