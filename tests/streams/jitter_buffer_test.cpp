#include "renderer/streams/jitter_buffer.h"
#include "tests/support/checks.h"

#include <numbers>
#include <random>

namespace scenesound::core::test {

namespace {

/// A sender, a network and a mixer on one simulated clock. The sender's first channel is a tone.
/// Its second rises evenly, so that a sample tells when it was sent.
class SimulatedStream {
public:
    static constexpr int senderRate = 8000;
    static constexpr double mixerRate = 16000;
    static constexpr double packetDuration = 0.02;
    static constexpr double toneFrequency = 440;
    static constexpr double risePerSecond = 0.001;
    static constexpr double firstLevel = 0.1;

    /// When a packet arrives that starts at a media time. Packets keep their order. NaN loses it.
    using Network = std::function<double(double mediaTime)>;

    /// The mixer takes 25 ms at once, as a device makes it.
    void play(double duration, const Network& arrivalOf)
    {
        constexpr std::int64_t burstFrames = 400;
        const auto reader = clip_.openReader(0, Direction::Forwards);
        std::vector<float> burst(burstFrames);
        int packet = 0;

        for (std::int64_t first = 0; clock_->now() < duration; first += burstFrames) {
            for (; !(arrivalOf(packet * packetDuration) > clock_->now()); ++packet) {
                if (!std::isnan(arrivalOf(packet * packetDuration))) {
                    send(packet * packetDuration);
                }
            }
            clock_->advanceTo(static_cast<double>(first + burstFrames) / mixerRate);
            for (std::size_t channel = 0; Signal * heard : {&tone, &timeCode}) {
                const auto samples = reader->read(channel++, first, burst);
                heard->samples.insert(heard->samples.end(), samples.begin(), samples.end());
            }
        }
    }

    /// The media time of what is heard at a moment.
    [[nodiscard]] double heardAt(double time) const
    {
        return (timeCode.between(time - 0.001, time + 0.001).rms() - firstLevel) / risePerSecond;
    }

    [[nodiscard]] double silenceBetween(double start, double end) const
    {
        return static_cast<double>(std::ranges::count(timeCode.between(start, end).samples, 0.0F)) /
               mixerRate;
    }

private:
    void send(double mediaTime)
    {
        std::vector<float> samples;
        for (int frame = 0; frame < senderRate * packetDuration; ++frame) {
            const double time = mediaTime + static_cast<double>(frame) / senderRate;
            samples.push_back(
                static_cast<float>(0.5 * std::sin(2 * std::numbers::pi * toneFrequency * time)));
            samples.push_back(static_cast<float>(firstLevel + risePerSecond * time));
        }
        buffer.receive(samples, mediaTime + 1234.5);
    }

    std::shared_ptr<MixClock> clock_ = std::make_shared<MixClock>(Pacing::RealTime);
    LiveClip clip_{mixerRate, {Speaker::FrontLeft, Speaker::FrontRight}, clock_};

public:
    JitterBuffer buffer{clip_, senderRate, 0.2};
    Signal tone{{}, mixerRate};
    Signal timeCode{{}, mixerRate};
};

/// The depth, and 7 ms that the mixer reads ahead and needs for a fade at this rate.
const Near usualStreamDelay{0.207, 0.015};

} // namespace

TEST_CASE_FIXTURE(SimulatedStream, "jitter within the buffer's depth is not heard")
{
    play(10, [](double time) {
        std::mt19937 chance(static_cast<unsigned>(std::lround(time / packetDuration)));
        return time + (chance() % 8 == 0 ? 0.15 : 0);
    });

    CHECK(silenceBetween(0.5, 10) == 0);
    CHECK(10 - 0.01 - heardAt(10 - 0.01) == usualStreamDelay);
    CHECK(buffer.lateSpells() == 0);

    CHECK(decibels(tone.between(1, 10).residualBeside(toneFrequency) / tone.rms()) < -80);
}

TEST_CASE("a stream's delay holds while its sender's clock drifts")
{
    for (const double drift : {-1000e-6, -100e-6, 100e-6, 1000e-6}) {
        CAPTURE(drift);
        SimulatedStream stream;
        stream.play(300, [drift](double time) { return time / (1 + drift); });
        const auto delayAt = [&](double time) { return time - stream.heardAt(time) / (1 + drift); };

        // It may be off by 20 ms, and by the drift of 20 s. Left alone, that of 300 s would add up.
        CHECK(stream.silenceBetween(0.5, 300) == 0);
        CHECK(delayAt(299) == Near{usualStreamDelay.expected, 0.02 + 20 * std::abs(drift) + 0.015});
        CHECK(delayAt(299) - delayAt(250) == Near{0, 0.005});
        CHECK(stream.tone.between(0.5, 300).clickLevel() < 1e-3);
    }
}

TEST_CASE_FIXTURE(SimulatedStream, "after an outage a stream is back in time")
{
    double lostTime = 0;
    double backBy = 5.25;
    SUBCASE("when the sender rushes out its backlog")
    {
        play(9, [](double time) { return time < 3 ? time : std::max(time, 5.0); });
    }
    SUBCASE("when it catches up at three times the speed")
    {
        backBy = 6.25;
        play(9, [](double time) { return time < 3 ? time : std::max(time, 5 + (time - 3) / 3); });
    }
    SUBCASE("when the packets were lost")
    {
        play(9, [](double time) { return time < 3 || time >= 5 ? time : std::nan(""); });
    }
    SUBCASE("when the sender goes on from where it had stopped")
    {
        lostTime = 2;
        backBy = 5.55;
        play(9, [](double time) { return time < 3 ? time : time + 2; });
    }

    CHECK(3 - heardAt(3) == usualStreamDelay);
    CHECK(tone.between(3.25, 5).peak() == 0);
    CHECK(silenceBetween(backBy, 9) == 0);
    CHECK(backBy + 0.01 - lostTime - heardAt(backBy + 0.01) == usualStreamDelay);
    CHECK(buffer.depth() == 0.2);
    CHECK(tone.clickLevel() < 0.002);
}

TEST_CASE_FIXTURE(SimulatedStream, "the backlog that a server greets a client with is never heard")
{
    play(3, [](double time) { return std::max(time - 4, time / 50); });

    const double start = timeCode.onset(0.05);
    CHECK(start < 0.35);
    CHECK(silenceBetween(start, 3) == 0);
    CHECK(start + 0.01 + 4 - heardAt(start + 0.01) == Near{usualStreamDelay.expected, 0.025});
}

TEST_CASE_FIXTURE(SimulatedStream, "a lost packet leaves a gap of its length, without a click")
{
    play(3, [](double time) {
        return std::lround(time / packetDuration) == 75 ? std::nan("") : time;
    });

    CHECK(silenceBetween(0.5, 3) == Near{packetDuration, 0.003});
    CHECK((2.5 - heardAt(2.5)) - (1.5 - heardAt(1.5)) == Near{0, 0.001});
    CHECK(tone.clickLevel() < 0.002);
}

TEST_CASE_FIXTURE(SimulatedStream, "the buffer grows to fit a stream that comes in bursts")
{
    play(12, [](double time) { return std::ceil(time / 0.8) * 0.8; });

    CHECK(buffer.depth() == Near{1, 0.2});
    CHECK(silenceBetween(4, 12) == 0);
}

} // namespace scenesound::core::test
