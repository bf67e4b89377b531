#include "renderer/layout/layout_choice.h"
#include "tests/server/offline_server.h"
#include "tests/support/background.h"
#include "tests/support/checks.h"
#include "tests/support/loopback.h"

namespace scenesound::core::test {
namespace {

struct BergenServer : OfflineServer {
    /// As the original client does, which waits for its reply.
    std::string await(std::string_view line)
    {
        const std::size_t before = replies.size();
        bergen(line);
        REQUIRE(eventually([&] {
            hear(0.005);
            return replies.size() > before;
        }));
        REQUIRE(replies.size() == before + 1);
        const std::string& bytes = replies.back().bytes;
        REQUIRE(bytes.ends_with('\0'));
        return bytes.substr(0, bytes.size() - 1);
    }
};

/// Of a tone of 1 kHz and amplitude 0.5, at 32 kHz.
std::string bergenToneBytes(int frames, std::string (*encode)(std::int16_t))
{
    std::string bytes;
    for (int frame = 0; frame < frames; ++frame) {
        bytes += encode(static_cast<std::int16_t>(
            std::lround(16384 * std::sin(frame * std::numbers::pi / 16))));
    }
    return bytes;
}

} // namespace

TEST_CASE_FIXTURE(BergenServer, "a client of Bergen 0.4.1 is given handles and durations")
{
    scratch.writeWave("bell.wav", {sine(700, 1.5)});
    CHECK(await("-1 ping") == "pong");
    CHECK(replies.back().to == peer());
    CHECK(await("-1 newsample bell.wav") == "1");
    CHECK(await("1 getduration") == "1.500000");
    CHECK(bergen("-1 NEW\tTone\n; -1 newtone; -1 new whitenoise; -1 newwhitenoise") ==
          "2; 3; 4; 5");
    CHECK(await("-1 new sample absent.wav") == "6");
    CHECK(await("6 getduration") == "0.000000");
    CHECK(bergen("2 getduration; 99 getduration") == "0.000000; 0.000000");

    CHECK(
        bergen("1 amplitude 0.5; 1 loop 1; 1 PLAY; 2 setfrequency 2000.9; 2 play; 6 play").empty());
    hear(1.5);
    CHECK(levelAt(700) == gainOf(0.25));
    CHECK(hear(0.5)[0].frequencyNear(2000, 20) == Near{2000, 0.01});

    bergen("-1 gain 0.5; 2 kill");
    CHECK(levelAt(700) == gainOf(0.125));
    CHECK(levelAt(2000) < 1e-4);
    bergen("-1 reset; 1 play");
    CHECK(levelAt(700) == 0);
}

TEST_CASE_FIXTURE(BergenServer, "Bergen's play resumes and does not restart, and an end rewinds")
{
    scratch.writeWave("ramp.wav", {sampled([](double time) { return time; }, 1)});
    bergen("-1 new sample ramp.wav");
    await("1 getduration");
    const auto after = [&](const char* line, double duration) {
        bergen(line);
        return double{hear(duration)[0].samples.back()};
    };
    const double first = after("1 play", 0.2);
    CHECK(after("1 play", 0.2) == Near{first + 0.2, 1e-3});
    CHECK(after("1 pause", 0.2) == 0);
    CHECK(after("1 play", 0.2) == Near{first + 0.4, 1e-3});
    CHECK(after("1 stop; 1 play", 0.2) == Near{first, 1e-3});
    CHECK(after("", 1) == 0);
    CHECK(after("1 play", 0.2) == Near{first, 1e-3});
}

TEST_CASE_FIXTURE(BergenServer,
                  "clients of Bergen 0.5 choose handles of their own, and get no reply")
{
    settings.claimsLaterBergen = true;
    scratch.write("tone.raw", bergenToneBytes(16000, littleEndian<std::int16_t>));
    CHECK(bergen("-1 ping") == "snerd 500");
    CHECK(bergen("-1 new sample 0 tone.raw; 0 loop 1; 0 play").empty());
    CHECK(await("0 getduration") == "0.500000");

    const PeerAddress other = peer(1, 5001);
    CHECK(bergen("-1 new tone 0; 0 setfrequency 3000; 0 amplitude 0.1; 0 play", other).empty());
    CHECK(levelAt(1000) == gainOf(0.5));
    CHECK(levelAt(3000) == gainOf(0.1));

    bergen("-1 gain 0; -1 reset; 0 kill", other);
    CHECK(levelAt(1000) == gainOf(0.5));
    bergen("-1 new whitenoise 0; 0 play");
    hear(0.1);
    CHECK(hear(1)[0].rms() == gainOf(std::sqrt(1.0 / 3), 0.1));
}

TEST_CASE_FIXTURE(BergenServer, "Bergen's extensions place a sound and the listener among speakers")
{
    engineSettings.mix.layout = LayoutChoice{"quad"}.resolve();
    bergen("-1 new tone; 1 law none; 1 position -3 0 -3; 1 play");
    checkAll(levelsAt(440), {1, 0, 0, 0}, 1e-3);
    bergen("-1 listener orientation 90 0 0");
    checkAll(levelsAt(440), {0, 1, 0, 0}, 1e-3);
    bergen("-1 listener position -6 0 0");
    checkAll(levelsAt(440), {0, 0, 0, 1}, 1e-3);
    bergen("1 cone 10 20 0.25; 1 orientation 135 0 0");
    checkAll(levelsAt(440), {0, 0, 0, 1}, 1e-3);
    bergen("1 direction 1 0 0");
    checkAll(levelsAt(440), {0, 0, 0, 0.25}, 1e-3);
}

TEST_CASE_FIXTURE(BergenServer,
                  "a Bergen client that is refused is not left waiting, and can ask why")
{
    settings.maxClients = 1;
    settings.maxSources = 1;
    CHECK(bergen("-1 new tone; 1 play; -1 geterror") == "1; ok");
    CHECK(bergen("-1 new tone") == "0");
    CHECK(bergen("-1 geterror") == Containing{"--max-sources"});
    CHECK(bergen("-1 ping; -1 newtone; 1 getduration", peer(2)) == "pong; 0; 0.000000");
    CHECK(bergen("-1 geterror", peer(2)) == Containing{"--max-clients"});

    const std::vector<std::pair<std::string, std::string>> refusals{
        {"-1 kill", "no client may stop the server"},
        {"-1 cd /", "change its directory"},
        {"-1 new netstream 5", "--allow-network"},
        {"1 amplitude nan", "the gain must be a finite number"},
        {"1 setbuffer 1", "has no such command"},
        {"2 play", "has no source '2'"}};
    for (const auto& [line, cause] : refusals) {
        CHECK(bergen(line).empty());
        CHECK(bergen("-1 geterror") == Containing{cause});
    }
    CHECK(bergen("pong; 1; ; 99999999999 play; -1 ping " + std::string(2000, 'x')).empty());
    CHECK(levelAt(440) == gainOf(1));

    // Shell tools send no NUL.
    deliver(ServerProtocol::Bergen, "1 amplitude 0.5\r\n");
    CHECK(levelAt(440) == gainOf(0.5));
}

TEST_CASE_FIXTURE(BergenServer, "a netstream asks its host for sound, and plays what comes")
{
    settings.allowsNetwork = true;
    const LoopbackSocket host(LoopbackSocket::Kind::Datagrams);
    bergen("-1 new netstream 1; 1 setbuffer 0.2; 1 play; 1 setsource 127.0.0.1 " +
           std::to_string(host.port()) + " 30");

    std::string request;
    int port = 0;
    std::atomic<bool> hasAsked = false;
    const std::jthread waiter([&] {
        request = host.receive(&port);
        hasAsked = true;
    });
    REQUIRE(eventually([&] {
        hear(0.005);
        return hasAsked.load();
    }));
    CHECK(request.substr(0, 4) ==
          bigEndian<std::uint16_t>(2) + bigEndian(static_cast<std::uint16_t>(request.size() - 4)));
    CHECK(std::stod(request.substr(4)) == 30);

    // Each has 20 ms in two chunks, one of a kind that is unknown, and one that is cut short.
    const auto chunk = [](std::uint16_t type, std::uint16_t size, const std::string& data) {
        return bigEndian(type) + bigEndian(size) + data;
    };
    const std::string half = chunk(1, 640, bergenToneBytes(320, bigEndian<std::int16_t>));
    const std::string packet = half + chunk(9, 3, "odd") + half + chunk(1, 100, "short");
    Signal heard;
    for (int count = 0; count < 50; ++count) {
        host.sendTo(port, packet);
        std::ranges::copy(hear(0.02)[0].samples, std::back_inserter(heard.samples));
    }
    CHECK(heard.onset(0.01) == Near{0.21, 0.03});
    CHECK(heard.between(0.5, 1).amplitudeAt(1000) == gainOf(0.5));
    CHECK(heard.between(0.5, 1).clickLevel() < 1e-3);
}

} // namespace scenesound::core::test
