#include "tests/cluster/time_code.h"
#include "tests/support/jack_server.h"
#include "tests/support/loopback.h"
#include "tests/support/paths.h"
#include "tests/support/process.h"
#include "tests/support/studio.h"
#include "tests/support/wave_file.h"

#include <csignal>
#include <thread>

namespace scenesound::core::test {
namespace {

/// Each channel of a stereo clip has half the power.
constexpr double levelOfPair = 0.25 / std::numbers::sqrt2;

/// The command, as it runs on one of several machines.
class ClusterMachine {
public:
    explicit ClusterMachine(const std::string& arguments)
        : process_("ALSOFT_DRIVERS=null " + JackServer::shellPrefix() + " " + quotedProgram() +
                   " " + arguments + " </dev/null 2>" + scratch_.write("log", "").string())
    {
    }

    [[nodiscard]] std::string log() const { return readFile(scratch_ / "log"); }

    void awaitWords(const std::string& words) const
    {
        eventually([&] { return log().find(words) != std::string::npos; });
        REQUIRE(log() == Containing{words});
    }

    int wait() { return process_.wait(); }

    int endBy(int signal)
    {
        kill(process_.id(), signal);
        return wait();
    }

private:
    ScratchDirectory scratch_;
    BackgroundProcess process_;
};

void letItPlay(double seconds)
{
    std::this_thread::sleep_for(std::chrono::duration<double>(seconds));
}

class ClusterStudio : public Studio {
public:
    /// A 7.1 clip with the time code in its first two channels, and c / 20 in each further channel
    /// c.
    std::string writeTimeCodeScene()
    {
        std::vector<Signal> channels{sampled(TimeCode::sineAt, TimeCode::period),
                                     sampled(TimeCode::cosineAt, TimeCode::period)};
        for (int channel = 3; channel <= 8; ++channel) {
            channels.push_back(constant(channel / 20.0, TimeCode::period));
        }
        scratch.write("code.wav", encodeWave(channels, 0x63F));
        return scratch.writeScene(heardAsItIs("code.wav")).string() + " --layout 7.1";
    }

    /// Six loudspeakers on the recorder's ports from that one on.
    std::string writeLayoutFromPort(int first)
    {
        std::string speakers;
        for (int index = 0; index < 6; ++index) {
            speakers += (index > 0 ? "," : "") + (R"({"azimuth": )" + std::to_string(30 * index)) +
                        R"(, "port": "room:in_)" + std::to_string(first + index) + R"("})";
        }
        return scratch.write(std::to_string(first) + ".json",
                             R"({"speakers": [)" + speakers + "]}");
    }

private:
    static std::string heardAsItIs(const std::string& url)
    {
        return "AudioDestination { maxChannelCount 8 children AudioClip { loop TRUE url \"" + url +
               "\" } }";
    }
};

} // namespace

TEST_CASE_FIXTURE(ClusterStudio,
                  "receivers on one recorder play in step and in order, also after a restart" *
                      doctest::test_suite("realtime"))
{
    const JackServer server(2);
    JackRecorder room("room", 12);
    const std::string firstPort = std::to_string(reservePorts());
    ClusterMachine first("receive --latency 150 --port " + firstPort + " --layout " +
                         writeLayoutFromPort(1));
    first.awaitWords("listening");

    const std::string secondPort = std::to_string(reservePorts());
    ClusterMachine sender("play " + writeTimeCodeScene() + " --latency 600 --stream-to :" +
                          firstPort + "=1-6 --stream-to :" + secondPort + "=1,2,8,7,6,5");
    first.awaitWords("playing");
    letItPlay(1.5);

    // The second holds more sound ready, and lives twice. The second time it is to be 20 ms early.
    for (const char* outputDelay : {"0", "20"}) {
        ClusterMachine second("receive --latency 250 --port " + secondPort + " --layout " +
                              writeLayoutFromPort(7) + " --output-delay " + outputDelay);
        second.awaitWords("playing");
        letItPlay(1.8);
        CHECK(second.endBy(SIGTERM) == 0); // The server would wait long for one that is killed.
        letItPlay(0.35);                   // The gap tells its two lives apart.
    }
    const std::vector<Signal> heard = room.finish();
    CHECK(sender.endBy(SIGINT) == 0);
    CHECK(first.endBy(SIGTERM) == 0);

    // A busy machine makes the server stumble now and then, so the medians count.
    std::vector<std::vector<double>> leads;
    std::vector<std::vector<double>> levels(heard.size());
    std::size_t lastWithBoth = 0;
    for (std::size_t frame = 0; frame < heard[0].samples.size(); frame += 48) {
        const auto at = [&](std::size_t port) { return heard[port].samples[frame]; };
        if (std::hypot(at(0), at(1)) < 0.499 || std::hypot(at(6), at(7)) < 0.499) {
            continue;
        }
        if (frame - std::exchange(lastWithBoth, frame) > 14400 || leads.empty()) {
            leads.emplace_back();
        }
        leads.back().push_back(
            TimeCode::difference(TimeCode::read(at(6), at(7)), TimeCode::read(at(0), at(1))));
        for (std::size_t port = 0; port < heard.size(); ++port) {
            levels[port].push_back(20 * at(port));
        }
    }

    REQUIRE(leads.size() >= 2);
    CHECK(medianOf(leads.front()) == Near{0, 1e-3});
    CHECK(medianOf(leads.back()) == Near{0.02, 1e-3});
    std::vector<double> channels;
    for (const std::size_t port : {2U, 3U, 4U, 5U, 8U, 9U, 10U, 11U}) {
        channels.push_back(medianOf(levels[port]));
    }
    checkAll(channels, {3, 4, 5, 6, 8, 7, 6, 5}, 0.01);
}

TEST_CASE_FIXTURE(ClusterStudio, "a receiver that is killed and restarted rejoins in step" *
                                     doctest::test_suite("threaded realtime"))
{
    const auto receiverOn = [&](const std::string& port, const std::string& file) {
        return "receive --device none --port " + port + " -o " + (scratch / file).string();
    };
    const std::string steadyPort = std::to_string(reservePorts());
    ClusterMachine steady(receiverOn(steadyPort, "other.wav"));
    steady.awaitWords("listening");
    const std::string port = std::to_string(reservePorts());
    std::optional<ClusterMachine> restarted(std::in_place, receiverOn(port, "first.wav"));

    const ClusterMachine sender("play " + writeTimeCodeScene() + " --latency 600 --stream-to :" +
                                steadyPort + "=1-2 --stream-to :" + port + "=1-2");
    restarted->awaitWords("playing");
    restarted->endBy(SIGKILL);
    restarted.emplace(receiverOn(port, "second.wav"));
    restarted->awaitWords("playing");
    letItPlay(1.2);

    // When the time code's 0 was heard, by each frame that has it.
    const auto startsHeardBy = [&](ClusterMachine& receiver, const std::string& file) {
        REQUIRE(receiver.endBy(SIGINT) == 0);
        const std::string log = receiver.log();
        const double first = std::stod(log.substr(log.find("recording from ") + 15));
        const std::vector<Signal> code = decodeWave(readFile(scratch / file));

        std::vector<double> starts;
        for (std::size_t frame = 0; frame < code[0].samples.size(); ++frame) {
            const double sine = code[0].samples[frame];
            const double cosine = code[1].samples[frame];
            if (std::abs(std::hypot(sine, cosine) - 0.5) < 1e-4) {
                starts.push_back(first + static_cast<double>(frame) / 48000 -
                                 TimeCode::read(sine, cosine));
            }
        }
        REQUIRE(starts.size() > 4800);
        return starts;
    };
    const std::vector<double> starts = startsHeardBy(*restarted, "second.wav");
    const double expected = startsHeardBy(steady, "other.wav").back();

    double worst = 0;
    for (const double start : starts) {
        worst = std::max(worst, std::abs(TimeCode::difference(start, expected)));
    }
    CHECK(worst < 1e-3);
}

TEST_CASE_FIXTURE(ClusterStudio, "a receiver sums live shards, which agree even after a restart" *
                                     doctest::test_suite("realtime"))
{
    // Each Sound has the other's opposite, at a pitch of chance. In step, they leave the third.
    scratch.writeWave("wave.wav", {sine(100, 1, 48000, 3)});
    scratch.writeWave("opposite.wav", {sine(100, 1, 48000, -3)});
    const auto scene = scratch.writeScene(
        R"(DEF Dice Script { eventOut SFFloat pitch
             url "javascript: function initialize() { pitch = 0.5 + Math.random() / 2; }" })" +
        loopingSound("wave.wav", ambient) + "ROUTE Dice.pitch TO Clip.pitch\n" +
        loopingSound("opposite.wav", ambient) + "ROUTE Dice.pitch TO Clip.pitch\n" +
        loopingSound("steady.wav", ambient));

    const std::string port = std::to_string(reservePorts());
    const std::string play =
        "play " + scene.string() + " --layout mono --latency 600 --stream-to :" + port;
    ClusterMachine receiver("receive --device none --channels 1 --no-limiter --port " + port +
                            " -o " + (scratch / "sum.wav").string());
    std::optional<ClusterMachine> first(std::in_place, play + " --shard 1/2");
    receiver.awaitWords("playing shard 1/2"); // Whoever comes first is the one to agree with.
    ClusterMachine second(play + " --shard 2/2");

    ClusterMachine stranger(play + " --shard 2/2 --listener 1,2,3");
    CHECK(stranger.wait() == 1);
    CHECK(stranger.log() == Containing{"all need the same"});

    receiver.awaitWords("playing shard 2/2");
    letItPlay(0.5);
    first->endBy(SIGKILL);
    receiver.awaitWords("shard 1/2 from 127.0.0.1 has stopped");
    first.emplace(play + " --shard 1/2");
    first->awaitWords("joining the other shards");
    REQUIRE(eventually([&] {
        const std::string log = receiver.log();
        return log.find("playing shard 1/2", log.find("has stopped")) != std::string::npos;
    }));
    letItPlay(1.2);
    CHECK(receiver.endBy(SIGINT) == 0);

    const Signal sum = decodeWave(readFile(scratch / "sum.wav")).front();
    CHECK(sum.peak() > 2.9);

    // One sample apart, they would leave 0.02.
    const Signal rejoined = sum.between(sum.duration() - 0.3, sum.duration());
    CHECK(rejoined.largestDifference(constant(0.5, 0.3)) < 0.002);
}

TEST_CASE_FIXTURE(ClusterStudio, "ffmpeg receives the stream with the SDP file of the manual" *
                                     doctest::test_suite("realtime"))
{
    const std::string manual = readFile(sourceDirectory() / "docs/distributed.md");
    const std::size_t start = manual.find("v=0");
    std::string description = manual.substr(start, manual.find("```", start) - start);
    const std::string port = std::to_string(reservePorts());
    description.replace(description.find("5004"), 4, port);

    const auto scene = scratch.writeScene(loopingSound("pair.wav", ambient));
    const ClusterMachine sender("play " + scene.string() + " --latency 600 --stream-to :" + port);
    sender.awaitWords("playing");
    BackgroundProcess ffmpeg(
        "timeout 30 ffmpeg -nostdin -v error -protocol_whitelist file,udp,rtp -localaddr 127.0.0.1 "
        "-analyzeduration 1 -i " +
        scratch.write("stream.sdp", description).string() + " -t 0.5 -c:a pcm_f32le " +
        (scratch / "received.wav").string());
    REQUIRE(ffmpeg.wait() == 0);

    const std::vector<Signal> received = decodeWave(readFile(scratch / "received.wav"));
    REQUIRE(received.size() == 2);
    const Signal right = received[1].between(0.1, 0.5);
    CHECK(received[0].between(0.1, 0.5).amplitudeAt(400) == gainOf(levelOfPair));
    CHECK(right.amplitudeAt(1000) == gainOf(levelOfPair));
    CHECK(decibels(right.residualBeside(1000) / right.rms()) < -100);
}

TEST_CASE_FIXTURE(ClusterStudio, "a receiver on OpenAL outlasts rubbish, and plays a sound whole" *
                                     doctest::test_suite("realtime"))
{
    const std::string port = std::to_string(reservePorts());
    ClusterMachine receiver("receive --latency 400 --port " + port + " -o " +
                            (scratch / "played.wav").string());
    receiver.awaitWords("recording from");

    const LoopbackSocket stranger(LoopbackSocket::Kind::Datagrams);
    for (const std::size_t size : {0U, 1U, 12U, 52U, 2000U}) {
        stranger.sendTo(std::stoi(port), std::string(size, '\x90'));
    }
    const ProcessResult taken = runScenesound({"receive", "--device", "none", "--port", port});
    CHECK(taken.status == 1);
    CHECK(taken.errors == Containing{"cannot listen"});

    const auto scene = scratch.writeScene(loopingSound("pair.wav", ambient));
    const ProcessResult sent = runScenesound(
        {"play", scene, "--duration", "0.5", "--latency", "900", "--stream-to", ":" + port});
    CHECK(sent.status == 0);
    CHECK(sent.errors == Containing{"is in step"});
    CHECK(receiver.endBy(SIGTERM) == 0);
    CHECK(receiver.log() == Containing{"5 packets were refused"});

    // The driver's clock is as rough as the machine is busy, and may make the sound jump.
    const Signal right = decodeWave(readFile(scratch / "played.wav")).at(1);
    CHECK(right.offset(0.01) - right.onset(0.01) == Near{0.5, 0.05});
    CHECK(right.peak() == gainOf(levelOfPair, 1));
}

} // namespace scenesound::core::test
