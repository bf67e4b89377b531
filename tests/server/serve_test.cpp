#include "renderer/network/socket.h"
#include "services/server/errands.h"
#include "tests/server/osc_text.h"
#include "tests/server/served_process.h"
#include "tests/support/checks.h"
#include "tests/support/paths.h"
#include "tests/support/process.h"
#include "tests/support/wave_file.h"

#include <latch>

namespace scenesound::core::test {
namespace {

void oscsend(const ServedProcess& server, const std::string& message)
{
    BackgroundProcess sender("oscsend 127.0.0.1 " + std::to_string(server.oscPort()) + " " +
                             message);
    REQUIRE(sender.wait() == 0);
}

/// Waits on the server's own clock, however busy the machine is, by a silent sample.
void letServerPlay(const ServedProcess& server)
{
    oscsend(server, "/source/timer/play");
    REQUIRE(eventually([&] { return server.ask("/source/timer/state").ends_with("stopped 0.5"); }));
}

/// The places in the list of the stereo levels that a tone holds, a digit each. A ramp may pass a
/// level in one window of 50 ms, but not in two running.
std::string stagesHeard(const std::vector<Signal>& played, double frequency,
                        const std::vector<std::array<double, 2>>& levels)
{
    std::string stages;
    auto former = levels.end();
    for (int window = 0; 0.05 * (window + 1) < played[0].duration(); ++window) {
        const auto levelOf = [&](const Signal& channel) {
            return channel.between(0.05 * window, 0.05 * (window + 1)).amplitudeAt(frequency);
        };
        const double left = levelOf(played[0]);
        const double right = levelOf(played[1]);
        const auto found = std::ranges::find_if(levels, [&](const std::array<double, 2>& level) {
            return left == Near{level[0], 1e-3} && right == Near{level[1], 1e-3};
        });

        const auto stage = static_cast<char>('0' + (found - levels.begin()));
        if (found != levels.end() && found == former && !stages.ends_with(stage)) {
            stages.push_back(stage);
        }
        former = found;
    }
    return stages;
}

} // namespace

TEST_CASE("oscsend moves a source and sets each law, and the recorded output follows" *
          doctest::test_suite("realtime"))
{
    ScratchDirectory media;
    media.writeWave("timer.wav", {constant(0, 0.5)});
    ServedProcess server("--latency 300 --media-root '" + media.path().string() + "'");
    oscsend(server, "/source/timer/sample s timer.wav");
    letServerPlay(server); // Its first steps may be too slow to be heard.
    oscsend(server, "/source/1/tone i 1000");
    oscsend(server, "/source/1/loop T");
    oscsend(server, "/source/1/position fff -2 0 0");

    // By the standard's pan law, what is ahead has three quarters on each side.
    const std::vector<std::pair<std::string, std::array<double, 2>>> stages{
        {"/source/1/play", {0.5, 0}},
        {"/source/1/position ddd 4 0 0", {0, 0.25}},
        {"/source/1/law sff inverse 2 0.5", {0, 1 / (1 + 0.5 * (4 - 2) / 2)}},
        {"/source/1/law sffff clamped 1 1 1 2.5", {0, 1 / 2.5}},
        {"/source/1/law sff linear 1 20", {0, 1 - (4 - 1) / 20.0}},
        {"/source/1/law sff factor 2 0.2", {0, 1 - (4 - 2) * 0.2}},
        {"/adm/obj/1/aed fff 0 0 1", {0.75, 0.75}}};
    std::vector<std::array<double, 2>> levels;
    for (const auto& [message, level] : stages) {
        oscsend(server, message);
        letServerPlay(server);
        levels.push_back(level);
    }
    letServerPlay(server); // The recording trails its clock.

    CHECK(server.ask("/adm/obj/1/xyz") == "/adm/obj/1/xyz 0 1 0");
    CHECK(stagesHeard(server.finish(), 1000, levels) == "0123456");
    CHECK(server.log() == Containing{" 0 refused, 0 dropped"});
}

TEST_CASE("a server that is flooded goes on answering the others" * doctest::test_suite("threaded"))
{
    ServedProcess server("--max-rate 1000");
    const int port = server.oscPort();
    const LoopbackSocket flooder(LoopbackSocket::Kind::Datagrams);
    const std::string packet =
        oscBundle(std::vector(20, oscPacket("/client/flood/listener/position 1 2 3")));
    for (int count = 0; count < 5000; ++count) {
        flooder.sendTo(port, count % 100 == 0 ? packet.substr(0, 99) : packet);
    }
    CHECK(oscLine(flooder.receive()) == Containing{"--max-rate"});

    const LoopbackSocket client(LoopbackSocket::Kind::Datagrams);
    client.sendTo(server.bergenPort(), std::string("-1 newtone") + '\0');
    CHECK(client.receive() == std::string("1") + '\0');

    // The system drops a question for as long as the flood fills the port's buffer.
    const Socket asker = Socket::exchangeDatagramsWith({.port = static_cast<std::uint16_t>(port)});
    std::array<char, 64> buffer{};
    CHECK(eventually([&] {
        const auto reply = asker.receiveNow(buffer);
        asker.send(oscPacket("/ping"));
        return reply && oscLine(std::string(reply->bytes)) == "/pong";
    }));
    server.finish();
    CHECK(std::ranges::count(server.log(), '\n') < 100);
}

TEST_CASE("serve names what keeps it from starting")
{
    const LoopbackSocket taken(LoopbackSocket::Kind::Datagrams);
    const std::string port = std::to_string(taken.port());
    const std::vector<std::tuple<std::vector<std::string>, int, std::string>> failures{
        {{"--bergen-port", port}, 1, "cannot listen for Bergen on port " + port + " of 127.0.0.1"},
        {{"--media-root", "absent"}, 2, "--media-root takes a directory"},
        {{"--object", "bell.wav"}, 2, "as in 1=bell.wav"},
        {{"--object", "1=absent.wav"}, 1, "cannot play 'absent.wav' as object 1"},
        {{"--backend", "openal", "--object", "1=absent.wav"}, 1, "cannot play 'absent.wav'"},
        {{"--max-clients", "0"}, 2, "--max-clients"}};
    for (const auto& [options, status, cause] : failures) {
        std::vector<std::string> arguments{"serve", "--osc-port", "0", "--duration", "0.1"};
        arguments.insert(arguments.end(), options.begin(), options.end());
        const ProcessResult result = runScenesound(arguments);
        CHECK(result.status == status);
        CHECK(result.errors == Containing{cause});
    }
}

TEST_CASE("each service's --bind takes a name, and an address in brackets")
{
    for (const std::string host : {"localhost", "[127.0.0.1]"}) {
        for (std::vector<std::string> arguments : std::vector<std::vector<std::string>>{
                 {"serve", "--osc-port", "0"},
                 {"conference", "--port", "0"},
                 {"receive", "--port", std::to_string(reservePorts())}}) {
            arguments.insert(arguments.end(), {"--bind", host, "--layout", "mono", "--device",
                                               "none", "--duration", "0"});
            const ProcessResult result = runScenesound(arguments);
            CHECK(result.status == 0);
            CHECK(result.errors == Containing{"127.0.0.1"});
        }
    }
}

TEST_CASE("a server records its objects from the media root, though nobody reads its messages" *
          doctest::test_suite("realtime"))
{
    ScratchDirectory media;
    media.writeWave("steady.wav", {constant(0.5, 0.25)});
    const std::string command = "env --default-signal=PIPE ALSOFT_DRIVERS=null " + quotedProgram() +
                                " serve --osc-port 0 --device none --layout mono --duration 1 "
                                "--object 1=steady.wav --media-root '" +
                                media.path().string() + "' -o '" + (media / "served.wav").string() +
                                "' 2>&1 | true";
    REQUIRE(std::system(command.c_str()) == 0);
    CHECK(decodeWave(readFile(media / "served.wav")).front().peak() == Near{0.5, 0.01});
}

TEST_CASE("in a fair queue nobody waits for all that another has piled up")
{
    FairQueue<char, std::string> queue(2);
    for (const std::string item : {"a1", "a2", "a3", "a4", "a5", "b1", "c1", "b2", "b3"}) {
        queue.push(item[0], item);
    }
    CHECK(queue.weightOf('a') == 5);

    std::string order;
    while (const auto item = queue.pop()) {
        order += *item + " ";
    }
    CHECK(order == "a1 a2 b1 c1 b2 a3 a4 b3 a5 ");
    CHECK(queue.weight() == 0);
}

TEST_CASE("a slow errand holds up no step, and one that is given up has no sequel" *
          doctest::test_suite("threaded"))
{
    std::latch hasBegun(1);
    std::latch mayEnd(1);
    std::string order;
    Errands errands;
    const auto noting = [&order](char letter) {
        return [&order, letter] { return Errands::Sequel([&order, letter] { order += letter; }); };
    };

    Errands::Ticket slow = errands.start(1, [&] {
        hasBegun.count_down();
        mayEnd.wait();
        return noting('s')();
    });
    hasBegun.wait();
    std::vector tickets{errands.start(1, noting('a')), errands.start(1, noting('b')),
                        errands.start(1, noting('x')), errands.start(2, noting('c'))};
    tickets[2].reset();
    slow.reset();
    errands.finish();
    CHECK(order.empty());

    mayEnd.count_down();
    CHECK(eventually([&] {
        errands.finish();
        return order.size() >= 3;
    }));
    CHECK(order == "acb");
}

} // namespace scenesound::core::test
