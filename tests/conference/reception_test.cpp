#include "services/conference/call_receiver.h"
#include "services/conference/return_path.h"

#include "renderer/media/cached_clip.h"
#include "tests/conference/intelligibility.h"
#include "tests/support/checks.h"

#include <list>
#include <numbers>
#include <random>

namespace scenesound::core::test {

namespace {

struct TimedPacket {
    double time = 0;
    VoicePacket packet;
};

using TimedPackets = std::vector<TimedPacket>;

const VoiceCodec& codecNamed(std::string_view name)
{
    return *std::ranges::find(voiceCodecs(), name, &VoiceCodec::name);
}

/// Each comes at the time of its first sample. Both of RTP's counters soon wrap round.
TimedPackets packetsOf(const Signal& sound, const VoiceCodec& codec, double packetDuration = 0.02)
{
    const auto length = static_cast<std::size_t>(std::lround(packetDuration * codec.rate));
    VoiceEncoder encoder(codec);
    TimedPackets deliveries;
    for (std::size_t index = 0; (index + 1) * length <= sound.samples.size(); ++index) {
        const auto payload =
            encoder.encode(std::span(sound.samples).subspan(index * length, length));
        const double time = static_cast<double>(index) * packetDuration;
        deliveries.push_back(
            {time,
             {&codec,
              7,
              static_cast<std::uint16_t>(65500 + index),
              static_cast<std::uint32_t>(std::llround(time * codec.clockRate) - 4000),
              {payload.begin(), payload.end()}}});
    }
    return deliveries;
}

/// Loses just that share of them, and holds each of the others up by 0 to `jitter` seconds.
TimedPackets impaired(TimedPackets deliveries, double loss, double jitter)
{
    std::mt19937 chance(1);
    const auto lost = static_cast<int>(std::ceil(loss * static_cast<double>(deliveries.size())));
    for (int count = 0; count < lost; ++count) {
        deliveries.erase(deliveries.begin() + static_cast<long>(chance() % deliveries.size()));
    }
    for (TimedPacket& delivery : deliveries) {
        delivery.time += jitter * static_cast<double>(chance() % 1001) / 1000;
    }
    return deliveries;
}

/// A receiver that is fed every 2 ms, and a mixer that takes 10 ms at once, on a simulated clock.
struct SimulatedCall {
    explicit SimulatedCall(int outputRate = 16000) : rate(outputRate) {}

    Signal hear(TimedPackets deliveries, double duration)
    {
        std::ranges::stable_sort(deliveries, {}, &TimedPacket::time);
        const auto reader = receiver.clip()->openReader(0, Direction::Forwards);
        Signal heard{{}, static_cast<double>(rate)};
        std::vector<float> block(static_cast<std::size_t>(rate / 100));

        auto next = deliveries.begin();
        for (int tick = 0; tick < duration * 1000; ++tick) {
            for (; next != deliveries.end() && next->time <= tick / 1000.0; ++next) {
                receiver.receive(next->packet);
            }
            if (tick % 2 == 0) {
                receiver.feed(tick / 1000.0);
            }
            if (tick % 10 == 5) {
                clock->advanceTo(heard.duration() + 0.01);
                const auto samples = reader->read(0, std::ssize(heard.samples), block);
                heard.samples.insert(heard.samples.end(), samples.begin(), samples.end());
            }
        }
        return heard;
    }

    int rate;
    std::shared_ptr<MixClock> clock = std::make_shared<MixClock>(Pacing::RealTime);
    CallReceiver receiver{rate, clock};
};

/// 443 Hz, which no whole number of samples is a period of.
Signal callTone(double duration, int rate = 8000)
{
    return sine(443, duration, rate, 0.25);
}

/// The least and the greatest RMS of any 10 ms, as shares of the tone's.
std::array<double, 2> levelRangeOf(const Signal& heard)
{
    std::vector<double> levels;
    for (int index = 0; (index + 2) * 0.005 <= heard.duration(); ++index) {
        levels.push_back(heard.between(index * 0.005, (index + 2) * 0.005).rms() *
                         std::numbers::sqrt2 / 0.25);
    }
    return {std::ranges::min(levels), std::ranges::max(levels)};
}

/// A sine of that height and frequency never takes a greater step than this between two samples.
void checkToneHasNoClick(const Signal& heard)
{
    double largest = 0;
    for (std::size_t index = 1; index < heard.samples.size(); ++index) {
        largest =
            std::max<double>(largest, std::abs(heard.samples[index] - heard.samples[index - 1]));
    }
    CHECK(largest < 1.35 * 0.25 * 2 * std::numbers::pi * 443 / heard.rate);
}

/// The tone, twice as loud from that time on. When that is heard shows the delay.
Signal toneWithMarkAt(double mark, double duration)
{
    return sampled(
        [&](double time) {
            return (time < mark ? 0.25 : 0.6) * std::cos(2 * std::numbers::pi * 443 * time);
        },
        duration, 8000);
}

} // namespace

TEST_CASE("each codec gives a tone its pitch and level, in the band that its rate allows")
{
    for (const auto& [name, frequency] :
         {std::pair{"PCMU", 3000}, {"PCMA", 3000}, {"G722", 6000}, {"opus", 11000}}) {
        const VoiceCodec& codec = codecNamed(name);
        CAPTURE(std::string(codec.name));
        SimulatedCall call(44100);
        const Signal heard =
            call.hear(packetsOf(sine(frequency, 1, codec.rate, 0.25), codec), 1).between(0.2, 0.5);

        CHECK(heard.frequencyNear(frequency, 100) == Near{1.0 * frequency, 0.5});
        CHECK(heard.amplitudeAt(frequency) == gainOf(0.25, codec.rate == 48000 ? 4 : 0.5));
        CHECK(call.receiver.counts().missed == 0);
    }
}

TEST_CASE("speech stays intelligible under 5 per cent loss and 40 ms of jitter")
{
    const Signal clean = spokenText(10000);
    for (const char* name : {"PCMU", "G722", "opus"}) {
        const VoiceCodec& codec = codecNamed(name);
        CAPTURE(std::string(codec.name));
        const TimedPackets sent = packetsOf(spokenText(codec.rate), codec);
        const double duration = clean.duration() + 0.2;

        SimulatedCall call(10000);
        const double score =
            intelligibility(clean, call.hear(impaired(sent, 0.05, 0.04), duration));
        const double unharmed = intelligibility(clean, SimulatedCall(10000).hear(sent, duration));
        MESSAGE(std::string(name), ": STOI ", score, " against ", unharmed, "; held for ",
                call.receiver.delay(), " s");

        CHECK(score > 0.9);
        CHECK(unharmed > 0.97);
        CHECK(static_cast<double>(call.receiver.counts().missed) /
                  static_cast<double>(sent.size()) ==
              Near{0.055, 0.01});
    }
}

TEST_CASE("the measure of intelligibility falls with noise")
{
    const Signal clean = spokenText(10000);
    Signal noisy = noise(clean.duration(), clean.rate, 1);
    const auto scale = static_cast<float>(clean.rms() / noisy.rms() * std::pow(10, 10.0 / 20));
    std::ranges::transform(noisy.samples, clean.samples, noisy.samples.begin(),
                           [&](float hiss, float speech) { return scale * hiss + speech; });

    CHECK(intelligibility(clean, clean) == Near{1, 1e-6});
    CHECK(intelligibility(clean, noisy) < 0.65);
}

TEST_CASE("a lost packet is concealed, and a longer gap fades to silence")
{
    TimedPackets deliveries = packetsOf(callTone(2), codecNamed("PCMA"));
    deliveries.erase(deliveries.begin() + 50, deliveries.begin() + 70);
    deliveries.erase(deliveries.begin() + 20);
    SimulatedCall call;
    const Signal heard = call.hear(deliveries, 2);

    // G.711 Appendix I has fallen by a fifth after 20 ms.
    CHECK(levelRangeOf(heard.between(0.1, 1))[0] > 0.8);
    CHECK(heard.between(0.35, 0.5).residualBeside(443) < 0.015);
    CHECK(heard.between(1.12, 1.4).peak() < 1e-4);
    CHECK(levelRangeOf(heard.between(1.5, 1.95))[0] > 0.95);
    checkToneHasNoClick(heard);
    CHECK(call.receiver.counts().missed == 21);
}

TEST_CASE("packets of any length are played in order, once each")
{
    for (const double length : {0.01, 0.02, 0.03, 0.06}) {
        CAPTURE(length);
        const TimedPackets sent = packetsOf(callTone(4), codecNamed("PCMU"), length);
        TimedPackets deliveries = impaired(sent, 0, 0.07);
        for (TimedPacket copy : impaired(sent, 0.9, 0.07)) {
            copy.time += 0.001;
            deliveries.push_back(copy);
        }

        SimulatedCall call;
        const Signal heard = call.hear(deliveries, 4).between(2.5, 3.9);
        CHECK(levelRangeOf(heard)[0] > 0.9);
        checkToneHasNoClick(heard);
        CHECK(call.receiver.counts().played <= sent.size());
    }
}

TEST_CASE("the delay grows with the jitter, and shrinks again after it")
{
    const auto delayAt = [](double mark) {
        TimedPackets deliveries = packetsOf(toneWithMarkAt(mark, mark + 0.3), codecNamed("PCMU"));
        const TimedPackets shaken = impaired(deliveries, 0, 0.06);
        for (std::size_t index = 100; index < std::min<std::size_t>(200, shaken.size()); ++index) {
            deliveries[index] = shaken[index];
        }
        SimulatedCall call;
        const Signal heard = call.hear(deliveries, mark + 0.3);
        checkToneHasNoClick(heard.between(0, mark));
        return heard.onset(0.35) - mark;
    };

    const double calm = delayAt(1.9);
    CHECK(calm < 0.04);
    CHECK(delayAt(3.9) == Near{calm + 0.05, 0.015});
    CHECK(delayAt(10) == Near{calm, 0.01});
}

TEST_CASE("a caller whose clock is fast or slow is neither late nor cut off")
{
    for (const double skew : {-0.002, 0.002}) {
        CAPTURE(skew);
        TimedPackets deliveries = packetsOf(toneWithMarkAt(40, 41), codecNamed("PCMU"));
        for (TimedPacket& delivery : deliveries) {
            delivery.time *= 1 + skew;
        }
        SimulatedCall call(8000);
        const Signal heard = call.hear(deliveries, 40.5);

        CHECK(heard.onset(0.35) - 40 * (1 + skew) == Near{0.035, 0.02});
        CHECK(levelRangeOf(heard.between(0.1, 39))[0] > 0.9);
        checkToneHasNoClick(heard.between(0, 39));
        CHECK(call.receiver.counts().missed == 0);
    }
}

TEST_CASE("after the network has stalled, the call is soon in time again")
{
    for (const double stall : {0.3, 0.9, 2.5}) {
        CAPTURE(stall);
        TimedPackets deliveries = packetsOf(toneWithMarkAt(10, 10.3), codecNamed("PCMU"));
        for (TimedPacket& delivery : deliveries) {
            delivery.time = delivery.time > 1 ? std::max(delivery.time, 1 + stall) : delivery.time;
        }
        const Signal heard = SimulatedCall().hear(deliveries, 10.3);
        CHECK(heard.onset(0.35) - 10 == Near{0.03, 0.015});
        CHECK(levelRangeOf(heard.between(1.4 + stall, 9.9))[0] > 0.8);
    }
}

TEST_CASE("a call goes on when its source, its timestamps or its codec change")
{
    const TimedPackets first = packetsOf(callTone(1), codecNamed("PCMU"));
    const auto checkGoesOnWith = [&](TimedPackets second, std::uint32_t source,
                                     std::uint32_t leap) {
        for (TimedPacket& delivery : second) {
            delivery.time += 1;
            delivery.packet.source = source;
            delivery.packet.timestamp += leap;
        }
        second.insert(second.end(), first.begin(), first.end());
        const Signal heard = SimulatedCall().hear(second, 2);
        CHECK(levelRangeOf(heard.between(1.15, 1.95))[0] > 0.9);
        checkToneHasNoClick(heard);
    };

    checkGoesOnWith(first, 8, 8000);
    checkGoesOnWith(first, 7, 0x7000'0000);
    checkGoesOnWith(first, 7, 0x9000'0000);
    checkGoesOnWith(packetsOf(callTone(1, 16000), codecNamed("G722")), 7, 8000);
}

TEST_CASE("stray and damaged packets do not disturb a call")
{
    const VoiceCodec& opus = codecNamed("opus");
    const TimedPackets sound = packetsOf(callTone(1, opus.rate), opus);
    TimedPackets disturbed = sound;
    for (std::size_t index = 5; index < sound.size(); index += 5) {
        TimedPacket stray = sound[index];
        stray.packet.source += index % 2;
        stray.packet.timestamp += index % 2 == 0 ? 1'000'000 : 0;
        disturbed.push_back(stray);
    }
    CHECK(SimulatedCall().hear(disturbed, 1).largestDifference(SimulatedCall().hear(sound, 1)) ==
          0);

    // By RFC 6716 3.2.5, a packet must not count no frames.
    disturbed[20].packet.payload = {0x03, 0x00};
    disturbed[31].packet.payload.clear();
    SimulatedCall call;
    CHECK(levelRangeOf(call.hear(disturbed, 1).between(0.2, 0.95))[0] > 0.3);
    CHECK(call.receiver.counts().missed == 2);
}

TEST_CASE("what goes back is the clip's channels in a loop, in each codec, until it is muted")
{
    const PlanarSamples channels{sine(400, 0.25, 22050).samples, sine(1000, 0.25, 22050).samples};
    ReturnPath path(std::make_shared<CachedClip>(
        ClipFormat{22050, {Speaker::FrontLeft, Speaker::FrontRight}, std::ssize(channels[0])},
        channels));

    std::list<VoiceDecoder> decoders(voiceCodecs().begin(), voiceCodecs().end());
    std::vector<Signal> heard(decoders.size());
    for (int packet = 0; packet < 50; ++packet) {
        path.setMuted(packet >= 35);
        path.advance();
        auto decoder = decoders.begin();
        for (std::size_t index = 0; index < heard.size(); ++index) {
            const VoiceCodec& codec = voiceCodecs()[index];
            heard[index].rate = codec.rate;
            (decoder++)->decode(path.payloadFor(codec), heard[index].samples);
        }
    }

    REQUIRE(heard.size() == 4);
    for (const Signal& signal : heard) {
        CHECK(signal.duration() == Near{1});
        CHECK(signal.between(0.3, 0.5).amplitudeAt(400) == gainOf(0.25, 1));
        CHECK(signal.between(0.3, 0.5).amplitudeAt(1000) == gainOf(0.25, 1));
        CHECK(signal.between(0.85, 1).peak() < 0.005);
    }
}

} // namespace scenesound::core::test
