#include "services/cluster/clock_offset.h"
#include "services/cluster/gstreamer.h"
#include "services/cluster/playout.h"
#include "services/cluster/stream_target.h"
#include "tests/cluster/time_code.h"
#include "tests/support/checks.h"
#include "tests/support/loopback.h"

#include <random>

namespace scenesound::core::test {
namespace {

/// A receiver on a simulated machine, with the network to it and the sender's part in that. True
/// time is the sender's, in seconds from when its frame 0 is to be heard.
struct SimulatedReceiver {
    double startedAt = 0;
    double clockAtZero = 1.8e9;
    double clockSkew = 0;
    double cardSkew = 0;
    double cardRate = 48000;
    double cardDelay = 0.08;
    double cardRoughness = 5e-5; ///< A reading of the card is late by up to so much.
    double cardCreep = 0;        ///< And by up to so much more, growing for 1.9 s at a time.
    double networkJitter = 5e-4; ///< The mean of what each way takes beyond 0.2 ms.

    /// At this time the card stalls for so long, and tells nobody.
    double stallsAt = never;
    double stall = 0;

    [[nodiscard]] double clockAt(double time) const { return clockAtZero + time * (1 + clockSkew); }

    /// By how much each block that has sound is heard too late, by the time at which it is heard.
    [[nodiscard]] std::map<double, double> latenessUntil(double end) const
    {
        constexpr std::int64_t frames = 240;
        constexpr double senderClockAtZero = 1.7e9;
        constexpr double latency = 0.3;

        std::mt19937 generator(static_cast<unsigned>(clockAtZero));
        const auto way = [&] {
            return 2e-4 + std::exponential_distribution(1 / networkJitter)(generator);
        };

        ClockOffset offset;
        CardClock card(cardRate);
        Playout playout({cardRate, 2});
        std::vector<float> block(2 * frames);
        std::map<double, double> lateness;

        double nextQuestion = startedAt;
        std::int64_t sent = std::llround((startedAt + latency) * 48000);
        for (std::int64_t played = 0;; played += frames) {
            double now = startedAt + static_cast<double>(played) / (cardRate * (1 + cardSkew));
            now += now > stallsAt ? stall : 0;
            if (now > end) {
                return lateness;
            }

            while (nextQuestion < now - 0.02) {
                const double told = nextQuestion + way();
                offset.add(senderClockAtZero + nextQuestion, clockAt(told),
                           senderClockAtZero + told + way());
                nextQuestion += 0.025;
            }
            for (; static_cast<double>(sent) / 48000 < now + latency; sent += frames) {
                SoundPacket packet = timeCodeFrom(sent, frames);
                if (const auto ahead = offset.at(senderClockAtZero + now, latency)) {
                    packet.heardAt = senderClockAtZero + static_cast<double>(sent) / 48000 + *ahead;
                }
                playout.take(std::move(packet), {}, clockAt(now));
            }

            const double heard = now + cardDelay;
            const double error = std::uniform_real_distribution(0.0, cardRoughness)(generator) +
                                 cardCreep * std::fmod(now / 1.9 + 0.5, 1);
            playout.render(block, card.follow(played, clockAt(heard + error), 0), clockAt(now));
            if (std::hypot(block[0], block[1]) > 0.49) {
                lateness[heard] = TimeCode::difference(heard, TimeCode::read(block[0], block[1]));
            }
        }
    }

    static SoundPacket timeCodeFrom(std::int64_t first, std::int64_t frames)
    {
        SoundPacket packet;
        packet.timestamp = static_cast<std::uint32_t>(first);
        for (std::int64_t frame = first; frame < first + frames; ++frame) {
            const double time = static_cast<double>(frame) / 48000;
            packet.samples.push_back(static_cast<float>(TimeCode::sineAt(time)));
            packet.samples.push_back(static_cast<float>(TimeCode::cosineAt(time)));
        }
        return packet;
    }
};

double worstLatenessFrom(double start, const std::map<double, double>& lateness)
{
    double worst = 0;
    for (auto block = lateness.lower_bound(start); block != lateness.end(); ++block) {
        worst = std::max(worst, std::abs(block->second));
    }
    return worst;
}

/// A mono Playout whose clocks are all true, and whose senders' frame 0 is due at its own.
struct PunctualPlayout {
    static constexpr double start = 1.8e9;

    explicit PunctualPlayout(const PlayoutSettings& settings = {48000, 1}) : playout(settings) {}

    /// A signal in packets of 5 ms.
    static std::vector<SoundPacket> packetsOf(const Signal& signal, std::uint32_t performance = 1,
                                              Shard shard = {}, std::uint32_t firstTimestamp = 0)
    {
        std::vector<SoundPacket> packets;
        const auto frames = static_cast<std::size_t>(signal.rate / 200);
        for (std::size_t first = 0; first + frames <= signal.samples.size(); first += frames) {
            SoundPacket& packet = packets.emplace_back();
            packet.timestamp = firstTimestamp + static_cast<std::uint32_t>(first);
            packet.performance = performance;
            packet.format = {static_cast<int>(signal.rate), 1, shard.count};
            packet.shardIndex = shard.index;
            packet.heardAt = start + 0.01 + static_cast<double>(first) / signal.rate;
            packet.samples.assign(&signal.samples[first], &signal.samples[first] + frames);
        }
        return packets;
    }

    /// They go by way of their bytes.
    void deliver(const std::vector<SoundPacket>& packets)
    {
        requireGStreamer();
        for (const SoundPacket& packet : packets) {
            playout.take(parseSoundPacket(encodeSoundPacket(packet)).value(), {}, now());
        }
    }

    Signal play(double duration, double rate = 48000)
    {
        Signal heard{{}, rate};
        std::vector<float> block(240);
        while (heard.duration() < duration + 0.01) {
            playout.render(block, HeardTime{now()}, now());
            heard.samples.insert(heard.samples.end(), block.begin(), block.end());
            elapsed += static_cast<double>(block.size()) / rate;
        }
        return heard.between(0.01, duration + 0.01);
    }

    std::string news()
    {
        std::string text;
        for (const ClusterNews& item : playout.takeNews()) {
            text += item.text + "\n";
        }
        return text;
    }

    [[nodiscard]] double now() const { return start + elapsed; }

    Playout playout;
    double elapsed = 0;
};

} // namespace

TEST_CASE("receivers that start seconds apart play within 1 ms, also with 100 ppm of skew")
{
    for (const double skew : {0.0, 100e-6}) {
        const SimulatedReceiver first{.clockSkew = skew, .cardSkew = -skew};
        const SimulatedReceiver second{.startedAt = 3,
                                       .clockAtZero = 1234567,
                                       .clockSkew = -skew,
                                       .cardSkew = skew,
                                       .cardRate = 44100,
                                       .cardDelay = 0.15};

        // Left alone, they would be 4 ms apart by the end.
        double apart = 0;
        for (const SimulatedReceiver& receiver : {first, second}) {
            const auto lateness = receiver.latenessUntil(20);
            const double begins = lateness.begin()->first;
            CHECK(begins < receiver.startedAt + 0.6);
            CHECK(static_cast<double>(lateness.size()) ==
                  Near{(20 + receiver.cardDelay - begins) * receiver.cardRate / 240, 2});
            apart += worstLatenessFrom(0, lateness);
        }
        CHECK(apart < 0.5e-3);
    }
}

TEST_CASE("a receiver keeps time on a slow network, and with a card that is read only roughly")
{
    const SimulatedReceiver receiver{
        .clockSkew = 100e-6, .cardSkew = -100e-6, .cardRoughness = 0.01, .networkJitter = 3e-3};
    const auto lateness = receiver.latenessUntil(12);
    CHECK(lateness.size() > 2100);
    CHECK(worstLatenessFrom(0, lateness) < 2e-3);
    CHECK(worstLatenessFrom(4, lateness) < 0.5e-3);
}

TEST_CASE("a receiver does not follow a driver whose polling creeps against its periods")
{
    const auto lateness =
        SimulatedReceiver{.cardSkew = 100e-6, .cardCreep = 0.01}.latenessUntil(15);
    CHECK(lateness.size() > 2700);
    CHECK(worstLatenessFrom(3, lateness) < 0.5e-3);
}

TEST_CASE("a receiver whose card stalls is back in step within a second")
{
    const auto lateness = SimulatedReceiver{.stallsAt = 3, .stall = 0.02}.latenessUntil(6);
    CHECK(worstLatenessFrom(3, lateness) == Near{0.02, 1e-3});
    CHECK(worstLatenessFrom(4, lateness) < 0.2e-3);
    CHECK(lateness.size() > 1090);
}

TEST_CASE_FIXTURE(PunctualPlayout,
                  "shares beyond full scale cancel, since only their sum is limited")
{
    deliver(packetsOf(sine(440, 0.3, 48000, 40.5), 1, {0, 2}));
    deliver(packetsOf(sine(440, 0.3, 48000, -40), 1, {1, 2}));
    CHECK(play(0.25).largestDifference(sine(440, 0.25)) < 1e-3);
    CHECK(playout.deepestLimiting() == 1);
}

TEST_CASE_FIXTURE(PunctualPlayout, "senders at any rate are summed, and the sum is limited")
{
    deliver(packetsOf(sine(400, 0.5, 44100, 0.9), 1));
    deliver(packetsOf(sine(1000, 0.5, 96000, 0.9), 2));
    const Signal heard = play(0.4).between(0.1, 0.4);
    CHECK(heard.peak() == Near{1, 0.01});
    CHECK(heard.amplitudeAt(400) == gainOf(0.5, 0.5));
    CHECK(heard.amplitudeAt(1000) == gainOf(heard.amplitudeAt(400)));
}

TEST_CASE_FIXTURE(PunctualPlayout,
                  "packets may come in any order and twice, and their timestamps may wrap round")
{
    auto packets = packetsOf(sine(5000, 0.3), 1, {}, 0xFFFFF000);
    std::ranges::shuffle(packets, std::mt19937(1));
    deliver(packets);
    deliver(packets);

    const Signal heard = play(0.25).between(0.01, 0.25);
    CHECK(heard.amplitudeAt(5000) == gainOf(0.5, 0.01));
    CHECK(decibels(heard.residualBeside(5000) / heard.rms()) < -70);
    CHECK(playout.missedTime() == 0);
}

TEST_CASE_FIXTURE(PunctualPlayout, "a lost packet is faded round, and what follows keeps its time")
{
    const Signal tone = sampled([](double time) { return 0.5 * std::cos(1000 * time); }, 0.3);
    auto packets = packetsOf(tone);
    packets.erase(packets.begin() + 20);
    deliver(packets);

    const Signal heard = play(0.35);
    CHECK(heard.at(0.001) == Near{tone.at(0.001), 0.002});
    CHECK(heard.between(0.101, 0.104).peak() < 1e-4);
    CHECK(heard.between(0.01, 0.35).clickLevel() < 0.002);
    CHECK(heard.between(0.12, 0.29).largestDifference(tone.between(0.12, 0.29)) < 1e-3);
    CHECK(playout.missedTime() == Near{0.005});
}

TEST_CASE("a receiver tells of its senders, and refuses those beyond its limits")
{
    PunctualPlayout receiver({.rate = 48000, .channels = 1, .mostSenders = 2});
    for (std::size_t index = 0; index < 3; ++index) {
        receiver.deliver(PunctualPlayout::packetsOf(constant(0.1, 0.1), 1, {index, 3}));
    }
    CHECK(receiver.play(0.1).at(0.05) == Near{0.2, 1e-4});
    const std::string news = receiver.news();
    CHECK(news == Containing{"playing shard 2/3 from 0.0.0.0: 1 channel at 48000 Hz"});
    CHECK(news == Containing{"the limits are 2 senders"});

    receiver.play(1.1);
    CHECK(receiver.news() == Containing{"shard 1/3 from 0.0.0.0 has stopped"});

    receiver.deliver(PunctualPlayout::packetsOf(constant(0.1, 1.1), 2));
    CHECK(receiver.play(0.1).peak() == 0);
    CHECK(receiver.news() == Containing{"comes too late"});
}

TEST_CASE("a packet of sound has the bytes that the RFCs ask for, and damaged ones do no harm")
{
    requireGStreamer();
    const SoundPacket packet{0x01020304, 7, 480, 9, {48000, 2, 4}, 3, 1.5, {0.5F, -0.25F}};
    const std::string bytes = encodeSoundPacket(packet);
    CHECK(bytes.substr(0, 14) == "\x90\x60" + bigEndian<std::uint16_t>(7) +
                                     bigEndian<std::uint32_t>(480) + "\x01\x02\x03\x04\xBE\xDE");
    CHECK(bytes.substr(16, 9) ==
          "\x17" + bigEndian<std::uint32_t>(2'208'988'801) + bigEndian<std::uint32_t>(0x80000000));
    CHECK(bytes.substr(bytes.size() - 6) == std::string("\x40\0\0\xE0\0\0", 6));

    const TermsPacket word{{1, 2, 3, 4, -3600, 5.5}, TermsPacket::Stance::Holds, 6};
    CHECK(parseTermsPacket(encodeTermsPacket(word)) == word);

    PunctualPlayout receiver;
    std::mt19937 generator(1);
    std::size_t taken = 0;
    const std::string sound = encodeSoundPacket(PunctualPlayout::packetsOf(sine(440, 0.01))[0]);
    for (int round = 0; round < 4000; ++round) {
        std::string damaged = round % 4 == 0 ? encodeTermsPacket(word) : sound;
        damaged[generator() % 48] = static_cast<char>(generator());
        damaged.resize(round % 7 == 0 ? generator() % damaged.size() : damaged.size());
        if (const auto terms = parseTermsPacket(damaged)) {
            CHECK(parseTermsPacket(encodeTermsPacket(*terms)) == terms);
        } else if (auto parsed = parseSoundPacket(damaged)) {
            receiver.playout.take(std::move(*parsed), {}, receiver.now());
            ++taken;
        }
    }
    CHECK(taken > 1000);
    CHECK(receiver.play(0.05).peak() <= 1.001);
}

TEST_CASE("the first shard's terms hold while any shard plays, whoever is restarted")
{
    using enum TermsPacket::Stance;
    const Terms first{1, 0, 100, 11, 0, std::nullopt};
    const Terms other{2, 0, 200, 22, 0, std::nullopt};
    const auto startingAt = [](Terms terms, double start) {
        terms.start = start;
        return terms;
    };

    TermsKeeper keeper(0);
    CHECK(keeper.answer({first, Proposes, 0}, 1) == first);
    CHECK(keeper.answer({other, Proposes, 1}, 1.1) == first);
    const Terms agreed = startingAt(first, 5);
    CHECK(keeper.answer({agreed, Holds, 1}, 1.2) == agreed);
    CHECK(keeper.answer({startingAt(first, 6), Holds, 0}, 1.3) == agreed);

    SUBCASE("the first shard")
    {
        keeper.answer({agreed, Holds, 1}, 3);
        CHECK(keeper.answer({other, Proposes, 0}, 4.5) == agreed);
    }
    SUBCASE("the keeper")
    {
        keeper = TermsKeeper(10);
        CHECK(!keeper.answer({other, Proposes, 0}, 10));
        keeper.answer({agreed, Holds, 1}, 10.1);
        CHECK(keeper.answer({other, Proposes, 0}, 10.5) == agreed);
    }
    SUBCASE("but not all shards")
    {
        keeper.answer({agreed, Leaves, 0}, 1.4);
        keeper.answer({agreed, Leaves, 1}, 1.4);
        CHECK(keeper.answer({other, Proposes, 0}, 1.5) == other);
        CHECK(keeper.answer({first, Proposes, 0}, 4) == first);
    }
}

TEST_CASE("targets and shards are read as the help has them, and wrong ones are explained")
{
    const StreamTarget target = StreamTarget::parse("[::1]:6000=7-9,2", 12);
    CHECK(target.label() == "[::1]:6000");
    CHECK(target.channels == std::vector<std::size_t>{6, 7, 8, 1});
    CHECK(StreamTarget::parse("studio", 2).label() == "studio:5004");
    CHECK(StreamTarget::parse(":6000", 2).channels == std::vector<std::size_t>{0, 1});
    CHECK(parseShard("3/4") == Shard{2, 4});

    const auto errorOfTarget = [](const char* text) {
        return errorOf([text] { StreamTarget::parse(text, 6); });
    };
    CHECK(errorOfTarget("a=7") == Containing{"has only 6"});
    for (const char* text : {"a=", "a=0", "a=3-2", "a=1,", "a=x", "a=1-"}) {
        CHECK(errorOfTarget(text) == Containing{"takes channels from 1"});
    }
    for (const char* text : {"", "a:0", "a:65535", "rtp://a"}) {
        CHECK(errorOfTarget(text) == Containing{"HOST[:PORT]"});
    }
    for (const char* text : {"0/2", "3/2", "1", "1/", "-1/2", "1/2x", "1/1025"}) {
        CHECK(errorOf([text] { parseShard(text); }) == Containing{"K from 1 to N"});
    }
}

} // namespace scenesound::core::test
