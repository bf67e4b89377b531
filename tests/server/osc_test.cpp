#include "tests/server/osc_server.h"
#include "tests/server/osc_text.h"

#include <random>

namespace scenesound::core::test {

TEST_CASE_FIXTURE(OscServer, "each distance law gives its formula's level, by OSC and by Bergen")
{
    const auto inverse = [](double distance, double reference, double rolloff) {
        return std::pow(10,
                        -20 * std::log10(1 + rolloff * (distance - reference) / reference) / 20);
    };
    const std::vector<std::pair<std::string, std::function<double(double)>>> laws{
        {"inverse", [&](double d) { return std::min(inverse(d, 1, 1), 1.0); }},
        {"inverse 2 0.5 0.2 1.25",
         [&](double d) { return std::clamp(inverse(d, 2, 0.5), 0.2, 1.25); }},
        {"clamped 2 1 1 10", [&](double d) { return inverse(std::clamp(d, 1.0, 10.0), 2, 1); }},
        {"linear 2 20", [](double d) { return std::clamp(1 - (d - 2) / 20, 0.0, 1.0); }},
        {"factor 1 0.08", [](double d) { return std::clamp(1 - (d - 1) * 0.08, 0.0, 1.0); }},
        {"none", [](double) { return 1.0; }}};

    osc("/source/a/tone 1000; /source/a/play");
    bergen("-1 new tone 7; 7 setfrequency 3000; 7 play");
    for (const auto& [law, gainAt] : laws) {
        for (const double distance : {0.5, 3.0, 8.0, 30.0}) {
            const std::string name = law + " at " + toText(distance);
            INFO(name);
            const std::string place =
                " 0 " + toText(0.6 * distance) + " " + toText(-0.8 * distance);
            CHECK(osc("/source/a/law " + law).empty());
            CHECK(osc("/source/a/position" + place).empty());
            bergen("7 law " + law);
            bergen("7 position" + place);
            CHECK(levelAt(1000) == Near{gainAt(distance), 1e-4});
            CHECK(levelAt(3000) == Near{gainAt(distance), 1e-4});
        }
    }
}

TEST_CASE_FIXTURE(OscServer, "a sample plays, pauses, goes on, stops and loops")
{
    scratch.writeWave("ramp.wav", {sampled([](double time) { return time; }, 1)});
    CHECK(load("1", "ramp.wav").empty());
    CHECK(osc("/source/1/state") == "/source/1/state stopped 1");
    CHECK(hear(0.1)[0].peak() == 0);

    // A sample tells its own time. Commands are heard a few steps after they come.
    const auto after = [&](const char* line, double duration) {
        osc(line);
        return double{hear(duration)[0].samples.back()};
    };
    const double lag = 0.3 - after("/source/1/play", 0.3);
    CHECK(lag == Near{0.01, 0.01});
    CHECK(after("/source/1/pause", 0.2) == 0);
    CHECK(osc("/source/1/state") == "/source/1/state paused 1");
    CHECK(after("/source/1/play", 0.2) == Near{0.5 - lag, 1e-3});
    CHECK(after("/source/1/play", 0.1) == Near{0.1 - lag, 1e-3});
    CHECK(after("/source/1/stop", 0.1) == 0);
    CHECK(after("/source/1/gain 0.5; /source/1/play", 0.4) == Near{(0.4 - lag) / 2, 1e-3});
    CHECK(after("/source/1/gain 1", 0.8) == 0);
    CHECK(osc("/source/1/state") == "/source/1/state stopped 1");
    CHECK(after("/source/1/loop 1; /source/1/play", 2.3) == Near{0.3 - lag, 1e-3});
    CHECK(after("/source/1/delete", 0.1) == 0);
}

TEST_CASE_FIXTURE(OscServer, "a sample that is played while it loads starts from its beginning")
{
    scratch.writeWave("click.wav", {click(0.1)});
    osc("/source/1/sample click.wav; /source/1/gain 0.5; /source/1/play");
    CHECK(osc("/source/1/state") == "/source/1/state loading 0");
    double peak = 0;
    CHECK(eventually([&] { return (peak = hear(0.05)[0].peak()) > 0; }));
    CHECK(peak == Near{0.25, 1e-3});
}

TEST_CASE_FIXTURE(OscServer, "noises are white and unrelated, and a tone sweeps without a click")
{
    osc("/source/1/noise; /source/2/noise; /source/{1,2}/play; /gain 0.5");
    CHECK(hear(1)[0].between(0.1, 1).rms() == gainOf(0.5 * std::sqrt(2.0 / 3), 0.1));

    osc("/reset; /source/1/tone 200; /source/1/play");
    hear(0.1);
    Signal sweep;
    for (int frequency = 205; frequency <= 380; frequency += 5) {
        osc("/source/1/tone " + std::to_string(frequency));
        std::ranges::copy(hear(0.02)[0].samples, std::back_inserter(sweep.samples));
    }
    CHECK(sweep.clickLevel() < 1e-3);
    CHECK(sweep.rms() == gainOf(std::sqrt(0.5), 0.05));
    CHECK(levelAt(380) == gainOf(1));
    osc("/source/1/tone 9000");
    CHECK(levelAt(9000) == gainOf(1));
}

TEST_CASE_FIXTURE(OscServer, "a source with a cone is quieter as it turns away")
{
    osc("/source/1/tone 500; /source/1/position 0 0 -1; /source/1/cone 60 300 0.2; /source/1/play");
    osc("/source/1/direction 0 0 5");
    CHECK(levelAt(500) == gainOf(1));
    osc("/source/1/direction 1 0 0");
    CHECK(levelAt(500) == gainOf(0.6));
    osc("/source/1/orientation 0 0 0");
    CHECK(levelAt(500) == gainOf(0.2));
}

TEST_CASE_FIXTURE(OscServer, "positions that come fifty times a second give a steady Doppler shift")
{
    bool movesListener = false;
    SUBCASE("of the source") {}
    SUBCASE("of the listener")
    {
        movesListener = true;
    }

    osc("/source/1/tone 1000; /source/1/law none; /source/1/position 0 0 -60; /source/1/play");
    hear(0.3);
    Signal heard;
    for (int frame = 0; frame < 75; ++frame) {
        osc(movesListener ? "/listener/position 0 0 " + toText(-0.5 * frame)
                          : "/source/1/position 0 0 " + toText(0.5 * frame - 60));
        std::ranges::copy(hear(0.02)[0].samples, std::back_inserter(heard.samples));
    }
    constexpr double c = formula::speedOfSound;
    const double shifted = 1000 * (movesListener ? (c + 25) / c : c / (c - 25));
    CHECK(heard.between(1, 1.5).frequencyNear(shifted, 20) == Near{shifted, 0.1});
    CHECK(heard.between(1, 1.5).residualBeside(shifted) < 0.01);
}

TEST_CASE_FIXTURE(OscServer, "each client has its own handles and its own listener")
{
    useStereo();
    const std::string place = "/source/1/position 0 0 -2";
    osc("/source/1/tone 500; /source/1/play; /listener/position 1 0 0; " + place, peer(1, 5000));
    checkHeardFrom(500, {-1, 0, -2});

    // Another host, and a program on the first that gives a name.
    osc("/source/1/tone 1500; /source/1/play; /listener/orientation 90 0 0; " + place, peer(2));
    osc("/client/b/source/1/tone 2500; /client/b/source/1/play; /client/b" + place);
    checkHeardFrom(500, {-1, 0, -2});
    checkHeardFrom(1500, {2, 0, 0});
    checkHeardFrom(2500, {0, 0, -2});

    // One's turning and leaping is not heard in another's sound, even for a moment.
    osc("/listener/position 0 0 2; /listener/orientation -90", peer(1, 5001));
    const std::vector<Signal> during = hear(0.1);
    CHECK(during[0].amplitudeAt(1500) < 2e-3);
    CHECK(during[1].amplitudeAt(1500) == gainOf(0.5));
    checkHeardFrom(500, {-4, 0, 0});

    osc("/reset; /client/b/source/*/delete");
    CHECK(levelAt(500) + levelAt(2500) < 1e-4);
    osc("/listener/orientation 45", peer(2));
    checkHeardFrom(1500, 2 * formula::direction(-45));
    CHECK(osc("/client/b/ping") == "/client/b/pong");
}

TEST_CASE_FIXTURE(OscServer, "a listener walks and turns smoothly while other clients come and go")
{
    osc("/source/1/tone 200; /source/1/law none; /source/1/position 0 0 -8; /source/1/play");
    hear(0.3);
    Signal heard;
    for (int frame = 0; frame < 120; ++frame) {
        osc("/listener/orientation " + toText(2 * frame) + "; /listener/position " +
            toText(0.02 * frame) + " 0 0");
        if (frame % 20 == 10) {
            osc(frame % 40 == 10 ? "/source/1/noise; /listener/position 9 9 9" : "/reset", peer(2));
        }
        std::ranges::copy(hear(0.02)[0].samples, std::back_inserter(heard.samples));
    }
    CHECK(heard.clickLevel() < 1e-3);
    for (int window = 0; window < 47; ++window) {
        CHECK(heard.between(0.05 * window, 0.05 * (window + 1)).rms() ==
              gainOf(std::sqrt(0.5), 0.1));
    }
}

TEST_CASE_FIXTURE(OscServer, "a silent client's sounds are reclaimed, and a ping keeps them")
{
    settings.clientTimeout = 1;
    osc("/source/1/tone 500; /source/1/play", peer(1));
    osc("/source/1/tone 1500; /source/1/play", peer(2));
    hear(0.5);
    osc("/ping", peer(2));
    CHECK(levelAt(500) == gainOf(1));
    CHECK(levelAt(500) < 1e-4);
    CHECK(hear(0.1)[0].amplitudeAt(1500) == gainOf(1));
    CHECK(told == Containing{"10.0.0.1 has been silent for 1 s"});
    CHECK(osc("/source/1/play") == Containing{"has no source '1'"});
}

TEST_CASE_FIXTURE(OscServer, "clients, sources and rates are capped, and the refusal names the cap")
{
    settings.maxClients = 2;
    settings.maxSources = 2;
    settings.maxTotalSources = 3;
    settings.maxRate = 50;

    // One who has only asked gives way.
    osc("/ping", peer(9));
    CHECK(osc("/source/1/noise; /source/2/noise").empty());
    CHECK(osc("/source/3/noise") == Containing{"--max-sources"});
    CHECK(osc("/adm/obj/3/x 1") == Containing{"--max-sources"});
    CHECK(osc("/source/1/tone 500; /source/1/play", peer(2)).empty());
    CHECK(osc("/source/2/noise", peer(2)) == Containing{"--max-total-sources"});
    CHECK(osc("/source/1/noise", peer(3)) == Containing{"--max-clients"});

    hear(1);
    std::string answers;
    for (int count = 0; count < 1000; ++count) {
        answers += osc("/source/1/gain 1");
    }
    CHECK(answers == "/error /source/1/gain messages beyond 50 a second are dropped (--max-rate)");
    CHECK(osc("/source/1/gain 0.5; /server/state", peer(2)) == "/server/state 2 3 56 4 950 0");
    CHECK(levelAt(500) == gainOf(0.5));
    CHECK(osc("/reset").empty());
    CHECK(osc("/source/1/noise", peer(3)).empty());
}

TEST_CASE_FIXTURE(OscServer, "no name leads out of the media root")
{
    const auto secret = scratch.writeWave("secret.wav", {sine(500, 0.1)});
    settings.mediaRoot = scratch / "media";
    create_directories(settings.mediaRoot / "inner");
    create_directories(scratch / "media2");
    scratch.writeWave("media2/beside.wav", {sine(500, 0.1)});
    const auto allowed = scratch.writeWave("media/inner/fine.wav", {sine(500, 0.1)});
    create_symlink(secret, scratch / "media/link.wav");
    create_symlink(allowed, scratch / "media/alias.wav");
    create_directory_symlink(scratch.path(), scratch / "media/up");
    scratch.write("media/list.wav", "ffconcat version 1.0\nfile link.wav\n");

    for (const std::string& name :
         std::vector<std::string>{"../secret.wav", "../absent.wav", secret, "link.wav",
                                  "up/secret.wav", "none/../link.wav", "inner/../../secret.wav",
                                  "../media2/beside.wav", "inner", "file:secret.wav"}) {
        CAPTURE(name);
        CHECK(load("1", name) == Containing{"there is no such file within the media root"});
        CHECK(osc("/source/1/play") == Containing{"the source has no sound"});
    }
    CHECK(load("1", "list.wav") == Containing{"cannot play 'list.wav'"});
    for (const std::string& name :
         std::vector<std::string>{"inner/fine.wav", allowed, "alias.wav"}) {
        CHECK(load("1", name).empty());
        CHECK(osc("/source/1/state") == "/source/1/state stopped 0.1");
    }
}

TEST_CASE_FIXTURE(OscServer, "a live stream is refused as a sample, under any name")
{
    for (const char* name : {"live.sdp", "live.wav"}) {
        scratch.write(name, "v=0\nc=IN IP4 127.0.0.1\n");
        CHECK(load("1", name) == Containing{"a live stream is no sample"});
    }
}

TEST_CASE_FIXTURE(OscServer, "a wrong message is refused with its cause and changes nothing")
{
    osc("/source/1/tone 500; /source/1/position 0 0 -2; /source/1/play");
    const std::vector<std::pair<std::string, std::string>> refusals{
        {"/source/1/gain -1", "the gain must be from 0 to 10000, and not -1"},
        {"/source/1/gain nan", "the gain must be a finite number"},
        {"/source/1/gain loud", "the gain must be a finite number"},
        {"/source/1/position 1 2", "z is missing"},
        {"/source/1/position 1 2 3 4", "there is an argument too many"},
        {"/source/1/position inf 0 0", "x must be a finite number"},
        {"/source/1/direction 0 0 0", "the direction has no length"},
        {"/source/1/law square", "there are inverse, clamped, linear, factor and none"},
        {"/source/1/law linear 1 0", "the falloff distance must be from"},
        {"/source/1/tone 30000", "the frequency must be from 0 to 24000"},
        {"/source/1/sample 5", "the file must be a string"},
        {"/source/1/sing", "it has sample, tone, noise"},
        {"/source/2/play", "this client has no source '2'"},
        {"/adm/obj/0/x 1", "objects are numbered from 1"},
        {"/adm/obj/1/xyz 1 1", "a coordinate is missing"},
        {"/scene/send Bell.startTime now", "no node is named or described as 'Bell'"},
        {"/\x1b[2J", "there is no such address"}};
    for (const auto& [line, cause] : refusals) {
        const std::string answer = osc(line);
        CHECK(answer.starts_with("/error " + line.substr(0, line.find(' '))));
        CHECK(answer == Containing{cause});
    }
    CHECK(told == Containing{"10.0.0.1: /source/2/play: this client has no source '2'"});
    CHECK(told.find('\x1b') == std::string::npos);
    CHECK(levelAt(500) == gainOf(0.5));
}

TEST_CASE_FIXTURE(OscServer, "damaged packets leave the others' sound alone")
{
    osc("/source/1/tone 500; /source/1/play", peer(2));
    const std::string whole = oscBundle(
        {oscPacket("/source/1/tone 9000"), oscBundle({oscPacket("/adm/obj/*/aed 1 2 3")}),
         oscPacket("/listener/position 1 2 3"), oscPacket("/source/[1-3]/law linear 1 2")});
    for (std::size_t size = 0; size < 40; ++size) {
        deliver(ServerProtocol::Osc, whole.substr(0, size));
    }
    CHECK(replies.empty());

    std::mt19937 random(1);
    for (int round = 0; round < 3000; ++round) {
        std::string damaged = whole;
        damaged[random() % damaged.size()] = static_cast<char>(random());
        deliver(round % 4 == 0 ? ServerProtocol::Bergen : ServerProtocol::Osc, damaged);
    }
    CHECK(levelAt(500) == gainOf(1));
    CHECK(std::ranges::count(told, '\n') <= 30);
}

TEST_CASE_FIXTURE(OscServer, "replies are never much more than was sent, and none answers a reply")
{
    for (int number = 1; number <= 10; ++number) {
        osc("/adm/obj/" + std::to_string(number) + "/name " + std::string(128, 'n'));
    }
    CHECK(osc("/error /ping why; /pong; /client/a/error").empty());

    constexpr std::size_t headers = 28;
    const std::string query = oscPacket("/adm/obj/*/*");
    for (int count = 0; count < 500; ++count) {
        deliver(ServerProtocol::Osc, query);
    }
    std::size_t sent = 0;
    for (const Reply& reply : replies) {
        sent += reply.bytes.size() + headers;
    }
    CHECK(replies.size() >= 150);
    CHECK(sent <= 64000 + 500 * (query.size() + headers) * 2);
    CHECK(osc("/adm/obj/1/xyz; /ping", peer(2)) == "/adm/obj/1/xyz 0 0 0; /pong");
}

} // namespace scenesound::core::test
