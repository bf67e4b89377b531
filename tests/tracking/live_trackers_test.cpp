#include "tests/support/background.h"
#include "tests/support/formulas.h"
#include "tests/support/hosts.h"
#include "tests/support/loopback.h"
#include "tests/support/paths.h"
#include "tests/support/process.h"
#include "tests/support/soundtracks.h"
#include "tests/support/wave_file.h"

#include <csignal>
#include <cstring>
#include <fstream>
#include <random>
#include <sys/stat.h>

namespace scenesound::core::test {

TEST_SUITE_BEGIN("threaded");

namespace {

using namespace std::string_literals;

std::string paddedTo(std::size_t multiple, std::string bytes)
{
    bytes.resize((bytes.size() + multiple - 1) / multiple * multiple);
    return bytes;
}

std::string oscPacket(const std::string& address, const std::string& types, const std::string& data)
{
    return paddedTo(4, address + '\0') + paddedTo(4, ","s.append(types) + '\0') + data;
}

std::string oscFloats(const std::string& address, float first, float second, float third)
{
    return oscPacket(address, "fff", bigEndian(first) + bigEndian(second) + bigEndian(third));
}

std::string oscBundle(const std::vector<std::string>& elements)
{
    std::string bundle = "#bundle\0"s + bigEndian(std::uint64_t{1});
    for (const std::string& element : elements) {
        bundle += bigEndian(static_cast<std::uint32_t>(element.size())) + element;
    }
    return bundle;
}

std::string vrpnMessage(std::int32_t sender, std::int32_t type, const std::string& payload)
{
    return paddedTo(8, bigEndian(static_cast<std::uint32_t>(24 + payload.size())) +
                           std::string(8, '\0') + bigEndian(sender) + bigEndian(type) +
                           std::string(4, '\0') + payload);
}

/// The cookie, and the names of a device and of the type of poses.
std::string vrpnGreeting(std::int32_t sender, std::int32_t type)
{
    const auto name = [](const std::string& text) {
        return bigEndian(static_cast<std::uint32_t>(text.size() + 1)) + text + '\0';
    };
    return "vrpn: ver. 07.35  0\0\0\0\0\0"s + vrpnMessage(sender, -1, name("Head")) +
           vrpnMessage(99, -1, name("Hand")) + vrpnMessage(type, -2, name("vrpn_Tracker Pos_Quat"));
}

std::string vrpnPose(std::int32_t sensor, double yaw, double height = 0)
{
    std::string payload = bigEndian(sensor) + bigEndian(sensor);
    const double half = yaw * formula::degree / 2;
    for (const double number : {0.0, height, 0.0, 0.0, std::sin(half), 0.0, std::cos(half)}) {
        payload += bigEndian(number);
    }
    return payload;
}

/// A tracker that listens on a port of its own.
class LiveTracker : public HeadStudio {
public:
    void listen(const std::string& protocol) { settings.track({addressFor(protocol)}); }

    [[nodiscard]] std::string addressFor(const std::string& protocol) const
    {
        return protocol + "://:" + std::to_string(port);
    }

    void post(std::string_view packet) const { sender.sendTo(port, packet); }

    [[nodiscard]] bool comesTo(std::size_t poses, std::size_t dropped) const
    {
        return eventually(
            [&] { return status().poses == poses && status().droppedPackets == dropped; });
    }

    [[nodiscard]] bool faces(const Vector3& direction) const
    {
        const auto [x, y, z] = status().head.forward;
        return (Vector3(x, y, z) - direction).norm() < 1e-3;
    }

    [[nodiscard]] bool tellsOf(const std::string& text)
    {
        return eventually([&] {
            settings.mix.tracker->reportNews(news);
            return textOf(news) == Containing{text};
        });
    }

    [[nodiscard]] TrackerStatus status() const { return settings.mix.tracker->statusAt(0); }

    LoopbackSocket sender{LoopbackSocket::Kind::Datagrams};
    int port = reservePorts();
    Diagnostics news;
};

} // namespace

TEST_CASE_FIXTURE(LiveTracker, "opentrack's poses are followed, and bad ones dropped and counted")
{
    listen("opentrack");
    post(opentrackPacket(10, 20, -30, 40, 15, 0));
    post(opentrackPacket(0, 0, 0, 0, 0, 0) + "more");
    post("");
    post(opentrackPacket(0, 0, 0, std::nan(""), 0, 0));
    post(opentrackPacket(never, 0, 0, 0, 0, 0));
    REQUIRE(comesTo(1, 4));

    CHECK(faces(formula::direction(40, 15)));
    CHECK(status().head.position == Vec3{0.1, 0.2, -0.3});
    CHECK(tellsOf("has sent a bad packet, which was dropped: opentrack's have 48 bytes"));
    CHECK(errorOf([&] { const HeadTracker second({addressFor("opentrack")}); }) ==
          Containing{"of 127.0.0.1: Address already in use"});
}

TEST_CASE_FIXTURE(LiveTracker, "ADM-OSC's listener is followed, in bundles and by wildcards")
{
    scratch.write("day.sss", SssFile::steady(0.1, 0.01).encode());
    scratch.write("night.sss", SssFile::steady(0.1, 0.01).encode());
    const Playlist& playlist = load({"day.sss", "night.sss"});
    listen("osc");

    post(oscFloats("/adm/obj/1/xyz", 1, 1, 1));
    post(oscPacket("/adm/lis/ypr", "", ""));
    post(oscBundle({oscFloats("/adm/lis/ypr", 90, -20, 0),
                    oscBundle({oscFloats("/adm/*/x?z", 0.5, 7, 0.25)})}));
    REQUIRE(comesTo(2, 0));
    CHECK(faces(formula::direction(90, -20)));
    CHECK(status().head.position == Vec3{0.5, 0.25, -1});

    post(oscPacket("/adm/env/change", "s", paddedTo(4, "night\0"s)));
    post(oscPacket("/scenesound/recentre", "", ""));
    post(oscPacket("/adm/lis/ypr", "idf", bigEndian(120) + bigEndian(-20.0) + bigEndian(0.0F)));
    REQUIRE(comesTo(3, 0));
    CHECK(playlist.choice() == 1);
    CHECK(faces(formula::direction(30)));

    post(oscPacket("/adm/lis/ypr", "f", bigEndian(1.0F)));
    post(oscFloats("/adm/lis/ypr", std::nanf(""), 0, 0));
    post(oscFloats("/adm/lis/ypr", 0, 0, 0).substr(0, 28));
    post(oscBundle({"cut"}).substr(0, 21));
    post("GET / HTTP/1.1");
    REQUIRE(comesTo(3, 5));
    CHECK(faces(formula::direction(30)));
}

TEST_CASE_FIXTURE(LiveTracker, "no damage to OSC packets upsets the tracker")
{
    listen("osc");
    const std::string whole = oscBundle(
        {oscFloats("/adm/{lis,obj}/[x-z]pr", 1, 2, 3),
         oscPacket("/adm/env/change", "sbThd", "abc\0"s + bigEndian(4) + std::string(20, 'x'))});

    std::mt19937 random(1);
    for (int round = 1; round <= 40; ++round) {
        for (int count = 0; count < 50; ++count) {
            std::string packet = count % 2 == 0 ? whole : whole.substr(count % 4 == 1 ? 20 : 68);
            packet[random() % packet.size()] = static_cast<char>(random());
            post(packet.substr(0, count % 3 == 0 ? random() % packet.size() : packet.size()));
        }
        post(oscFloats("/adm/lis/ypr", static_cast<float>(round), 60, 0));
        REQUIRE(eventually([&] { return faces(formula::direction(round, 60)); }));
    }
    CHECK(status().droppedPackets > 500);
}

TEST_CASE_FIXTURE(LiveTracker, "a VRPN server may start late, break off and come back with new ids")
{
    LoopbackSocket server(LoopbackSocket::Kind::Stream);
    settings.track(
        {.address = "vrpn://Head@localhost:" + std::to_string(server.port()), .sensor = 1});
    CHECK(tellsOf("is out of reach, and is tried again: Connection refused"));

    CHECK(server.accept(24) == "vrpn: ver. 07.38  0\0\0\0\0\0"s);
    server.send(vrpnGreeting(1, 4) + vrpnMessage(1, 4, vrpnPose(1, 40, 1.7)) +
                vrpnMessage(1, 4, vrpnPose(0, 50)) + vrpnMessage(99, 4, vrpnPose(1, 60)) +
                vrpnMessage(1, 5, vrpnPose(1, 70)) + vrpnMessage(1, -3, "skipped") +
                vrpnMessage(1, 4, "short") + vrpnMessage(1, 4, vrpnPose(1, std::nan(""))));
    REQUIRE(comesTo(1, 2));
    CHECK(faces(formula::direction(40)));
    CHECK(status().head.position.y == 1.7);

    server.send(std::string(24, '\xFF'));
    REQUIRE(comesTo(1, 3));
    server.accept(24);
    server.send("SSH-2.0-a server of another kind\r\n");
    CHECK(tellsOf("no VRPN server"));

    server.accept(24);
    std::string others = vrpnGreeting(7, 2) + vrpnMessage(1, 4, vrpnPose(1, 0));
    for (int count = 0; count < 100; ++count) {
        others += vrpnMessage(99, 2, vrpnPose(0, 0));
    }
    server.send(others);
    CHECK(tellsOf("has poses only of 'Hand' sensor 0"));

    server.accept(24);
    server.send(vrpnGreeting(7, 2) + vrpnMessage(7, 2, vrpnPose(1, -80)));
    REQUIRE(comesTo(2, 3));
    CHECK(faces(formula::direction(-80)));
}

TEST_CASE_FIXTURE(LiveTracker, "from a pose's arrival to the changed output is at most two blocks")
{
    scratch.write("mixes.sss", SssFile::steady(0.1, 0.3).encode());
    writeField(formula::direction(0), 3, constant(0.5, 0.3));
    const auto scene = scratch.writeScene(loopingSound("steady.wav", soundingFrom({0, 0, -1})));

    for (const std::string soundtrack : {"", "mixes.sss", "field.wav"}) {
        CAPTURE(soundtrack);
        scenesound::Settings host{.output = Output::Offline, .tracker = {addressFor("opentrack")}};
        if (!soundtrack.empty()) {
            host.soundtracks = {scratch / soundtrack};
        }
        scenesound::Engine engine(soundtrack.empty() ? scene : "", host);

        // The scene is far ahead, and the worst moment is just after a block has been mixed.
        engine.advanceTo(0.28);
        const std::size_t limiterLatency = 144;
        std::vector<float> before(2 * (std::size_t{20} * 256 - limiterLatency + 1));
        engine.render(before);
        post(opentrackPacket(0, 0, 0, 90, 0, 0));
        REQUIRE(eventually([&] { return engine.tracker().poses == 1; }));

        std::vector<Signal> after(2);
        std::vector<float> samples(std::size_t{2} * 1024);
        engine.render(samples);
        appendBlock(after, samples);
        const float former = before[before.size() - 2];
        const float change = after[0].samples.back() - former;
        REQUIRE(std::abs(change) > 0.05);
        CHECK((after[0].samples[2 * 256 - 1] - former) / change > 0.25);
    }
}

TEST_CASE_FIXTURE(LiveTracker, "play follows a tracker under a soundtrack, switches when told to, "
                               "and counts bad packets")
{
    scratch.write("day.sss", SssFile::steady(0.1, 0.1).encode());
    scratch.write("night.sss", SssFile::steady(-0.1, 0.1).encode());
    scratch.write("alsoft.conf",
                  "[general]\nchannels=stereo\nsample-type=float32\n[wave]\nfile=heard.wav\n");
    scratch.write("heard.wav", "");
    const auto hears = [&](float wanted) {
        const std::string bytes = readFile(scratch / "heard.wav");
        float left = 0;
        if (bytes.size() > 1000) {
            const std::size_t data = bytes.find("data") + 8;
            std::memcpy(&left, &bytes[data + (bytes.size() - data) / 8 * 8 - 8], 4);
        }
        return left == Near{wanted, 0.001};
    };

    REQUIRE(mkfifo((scratch / "keys").c_str(), 0600) == 0);
    std::fstream keys(scratch / "keys");
    BackgroundProcess process("-C '" + scratch.path().string() +
                              "' ALSOFT_CONF=alsoft.conf ALSOFT_DRIVERS=wave " + quotedProgram() +
                              " play --soundtrack day.sss --soundtrack night.sss --loop --layout "
                              "stereo --latency 200 --tracker " +
                              addressFor("opentrack") + " <'" + (scratch / "keys").string() +
                              "' 2>'" + (scratch / "errors").string() + "'");
    REQUIRE(eventually([&] { return hears(0.1F); }));

    post("bad");
    post(opentrackPacket(0, 0, 0, 170, 0, 0));
    CHECK(eventually([&] { return hears(0.3F); }));
    keys << "night" << std::endl;
    CHECK(eventually([&] { return hears(-0.3F); }));
    keys << std::endl;
    CHECK(eventually([&] { return hears(-0.1F); }));

    kill(process.id(), SIGINT);
    CHECK(process.wait() == 0);
    CHECK(readFile(scratch / "errors") ==
          Containing{"the tracker sent 1 pose; dropped 1 bad packet"});
}

TEST_CASE_FIXTURE(LiveTracker, "a live position that comes in jerks is followed smoothly")
{
    listen("opentrack");
    HeadFollower follower(settings.mix.tracker);
    post(opentrackPacket(10, 0, 0, 0, 0, 0));
    REQUIRE(comesTo(1, 0));

    // Two low-passes of 30 ms give a step of 10 cm a top speed of 0.1 m / (e 30 ms).
    double position = 0;
    double topSpeed = 0;
    for (int step = 1; step <= 1000; ++step) {
        const double next = follower.advanceTo(step / 1000.0).translation().x();
        topSpeed = std::max(topSpeed, 1000 * (next - std::exchange(position, next)));
    }
    CHECK(topSpeed == Near{0.1 / (std::numbers::e * 0.03), 0.02});
    CHECK(position == 0.1);
}

TEST_SUITE_END();

} // namespace scenesound::core::test
