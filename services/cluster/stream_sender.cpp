#include "services/cluster/stream_sender.h"

#include "services/cluster/gstreamer.h"
#include "services/cluster/machine_time.h"

#include <random>

namespace scenesound::core {
namespace {

/// In seconds: how long a receiver that is there may take to be known.
constexpr double timeToAnswer = 1;

/// In seconds: how long the first shard to load leaves the others to be there from the start.
constexpr double timeToGather = 2;

/// In seconds: what a shard needs from choosing its first block until it has mixed that.
constexpr double timeToWarmUp = 1;

constexpr std::chrono::milliseconds senderPollingInterval{10};

} // namespace

StreamSender::StreamSender(SenderSettings settings) : settings_(std::move(settings))
{
    requireGStreamer();
    openedAt_ = machineTime();

    std::random_device chance;
    for (const StreamTarget& target : settings_.targets) {
        SoundPacket& packet = streams_.emplace_back(target).packet;
        packet.sender = chance();
        packet.performance = chance();
        packet.format = {settings_.rate, target.channels.size()};
    }
}

void StreamSender::joinShards(const std::filesystem::path& scene, EngineSettings& settings)
{
    const Shard shard = settings.world.sound.shard;
    const Terms own = Terms::proposedFor(scene, settings);
    const auto index = static_cast<std::uint16_t>(shard.index);
    keeper().say({own, TermsPacket::Stance::Proposes, index});

    const Terms kept = awaitTerms([](const Terms&) { return true; });
    if (kept.fingerprint != own.fingerprint) {
        throw Error("the shards that play on " + keeper().target().label() +
                    " have another scene file, another number of shards or other options; all "
                    "need the same --layout, --rate, --block, --viewpoint, --listener, --send, "
                    "--touch, --time-origin and --max-voices");
    }
    word_ = {kept, TermsPacket::Stance::Holds, index};
    leadOfPace();
    keeper().say(*word_);

    for (Stream& stream : streams_) {
        stream.packet.performance = kept.performance;
        stream.packet.shardIndex = shard.index;
        stream.packet.format.shardCount = shard.count;
    }
    kept.applyTo(settings.world);
    settings.mix.hasLimiter = false;
    settings.joiningTime = [this] { return joiningTime(); };
}

Terms StreamSender::awaitTerms(const std::function<bool(const Terms&)>& isWanted)
{
    constexpr double patience = 30;

    const std::string name = keeper().target().label();
    const double since = machineTime();
    for (bool hasSaidSo = false;; std::this_thread::sleep_for(senderPollingInterval)) {
        if (const auto kept = keeper().keptTerms();
            kept && isWanted(*kept) && keeper().isAnswering()) {
            return *kept;
        }
        if (machineTime() > since + patience) {
            throw Error("no 'scenesound receive' answers on " + name +
                        ", and shards take their clock from the first --stream-to");
        }
        if (machineTime() > since + timeToAnswer && !std::exchange(hasSaidSo, true)) {
            settings_.report({false, "waiting for 'scenesound receive' on " + name});
        }
    }
}

double StreamSender::joiningTime()
{
    const auto earliest = [this] {
        return machineTime() + leadOfPace() + settings_.latency + timeToWarmUp;
    };

    if (!start_) {
        TermsPacket& word = word_.value();
        word.terms.start = word.terms.start.value_or(earliest() + timeToGather);
        keeper().say(word);
        word.terms = awaitTerms([&word](const Terms& kept) {
            return kept.performance == word.terms.performance && kept.start;
        });
        keeper().say(word);
        start_ = word.terms.start;
    }
    return earliest() - start_.value();
}

double StreamSender::leadOfPace()
{
    constexpr double largestJump = 1;

    // While the keeper is away, the machine's clock stands in.
    const auto offset = word_ ? keeper().clockOffsetIn(settings_.latency) : 0;
    const double lead = offset.value_or(lead_.value_or(0));
    if (std::abs(lead - lead_.value_or(lead)) > largestJump) {
        throw Error("the clock of " + keeper().target().label() +
                    " has jumped; the shards have to be started again");
    }
    lead_ = lead;
    return lead;
}

double StreamSender::heardTimeOf(std::int64_t frame) const
{
    return start_.value() - lead_.value() + static_cast<double>(frame) / settings_.rate;
}

void StreamSender::startAt(std::int64_t frame)
{
    nextFrame_ = frame;
    for (Stream& stream : streams_) {
        stream.firstFrame = frame;
    }
}

/// Receivers that are there get the sound from its first frame.
void StreamSender::begin()
{
    const auto isAnswering = [](const Stream& stream) { return stream.link.isAnswering(); };
    while (!std::ranges::all_of(streams_, isAnswering) &&
           machineTime() < openedAt_ + timeToAnswer) {
        std::this_thread::sleep_for(senderPollingInterval);
    }
    start_ = machineTime() + settings_.latency - static_cast<double>(nextFrame_) / settings_.rate;
}

void StreamSender::write(std::span<const float> interleaved, std::size_t channels)
{
    if (!start_) {
        begin();
    }
    leadOfPace();
    waitUntil(heardTimeOf(nextFrame_) - settings_.latency);

    const bool isBehind = machineTime() > heardTimeOf(nextFrame_);
    underruns_ += !std::exchange(isBehind_, isBehind) && isBehind ? 1U : 0U;

    for (Stream& stream : streams_) {
        std::vector<float>& samples = stream.packet.samples;
        const std::size_t full =
            stream.packet.format.framesPerPacket() * stream.packet.format.channels;
        for (std::size_t first = 0; first < interleaved.size(); first += channels) {
            for (const std::size_t channel : stream.link.target().channels) {
                samples.push_back(interleaved[first + channel]);
            }
            if (samples.size() == full) {
                sendPacket(stream);
            }
        }
    }
    nextFrame_ += static_cast<std::int64_t>(interleaved.size() / channels);
    reportReceivers();
}

void StreamSender::drain()
{
    if (!start_ || !lead_) {
        return;
    }

    // A receiver fades out what breaks off, and that should be silence.
    const auto silentFrames = static_cast<std::size_t>(fadeDuration * settings_.rate);
    const std::vector<float> silence(silentFrames * StreamFormat::mostChannels);
    write(silence, StreamFormat::mostChannels);

    for (Stream& stream : streams_) {
        if (!stream.packet.samples.empty()) {
            sendPacket(stream);
        }
    }
    waitUntil(heardTimeOf(nextFrame_));
}

void StreamSender::waitUntil(double time) const
{
    // A short wait is sat out in any case, since it is what holds the mixer to its pace.
    constexpr double shortWait = 0.1;

    while (time - machineTime() > shortWait) {
        if (settings_.shouldStop()) {
            return;
        }
        std::this_thread::sleep_for(senderPollingInterval);
    }
    std::this_thread::sleep_for(std::chrono::duration<double>(time - machineTime()));
}

void StreamSender::sendPacket(Stream& stream)
{
    SoundPacket& packet = stream.packet;
    const double heardAt = heardTimeOf(stream.firstFrame);
    const std::optional<double> offset = stream.link.clockOffsetIn(settings_.latency);
    packet.heardAt = offset ? std::optional(heardAt + *offset) : std::nullopt;
    packet.timestamp = static_cast<std::uint32_t>(stream.firstFrame);
    stream.link.send(encodeSoundPacket(packet));

    ++packet.sequence;
    stream.firstFrame += static_cast<std::int64_t>(packet.frames());
    packet.samples.clear();
}

void StreamSender::reportReceivers()
{
    for (Stream& stream : streams_) {
        const bool isAnswering = stream.link.isAnswering();
        if (std::exchange(stream.wasAnswering, isAnswering) != isAnswering) {
            const std::string name = stream.link.target().label();
            settings_.report({false, isAnswering ? name + " is in step"
                                                 : "no 'scenesound receive' answers on " + name +
                                                       "; the stream is sent all the same"});
        }
    }
}

} // namespace scenesound::core
