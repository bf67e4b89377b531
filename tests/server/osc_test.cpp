#include "renderer/layout/layout_choice.h"
#include "tests/server/offline_server.h"
#include "tests/server/osc_text.h"
#include "tests/support/background.h"
#include "tests/support/checks.h"
#include "tests/support/formulas.h"

#include <random>

namespace scenesound::core::test {
namespace {

struct OscServer : OfflineServer {
    void useStereo() { engineSettings.mix.layout = LayoutChoice().resolve(); }

    /// Returns what was said in the meantime, such as a refusal.
    std::string load(const std::string& handle, const std::string& file)
    {
        const std::size_t before = told.size();
        osc("/source/" + handle + "/sample " + file);
        REQUIRE(eventually([&] {
            hear(0.005);
            return osc("/source/" + handle + "/state").find("loading") == std::string::npos;
        }));
        return told.substr(before);
    }

    /// In stereo, under the usual law. The offset is in the listener's coordinates.
    void checkHeardFrom(double frequency, const Vector3& offset)
    {
        const auto [left, right] = formula::pan(offset);
        const double gain = std::min(1 / offset.norm(), 1.0);
        checkAll(levelsAt(frequency), {left * gain, right * gain}, 1e-3);
    }

    void useScene(const std::string& more = "")
    {
        scratch.writeWave("hum.wav", {sine(300, 1, 48000, 1)});
        scene = scratch.writeScene(R"(
            Viewpoint { position 0 0 10 }
            DEF Near Viewpoint { position 0 0 1 }
            DEF Mover Transform { children DEF Hum Sound {
                minFront 1 minBack 1 maxFront 21 maxBack 21
                source DEF Clip AudioClip { url "hum.wav" loop TRUE } } })" +
                                   more);
    }
};

double humAt(double distance)
{
    return formula::attenuation(distance, 1, 21);
}

} // namespace

TEST_SUITE_BEGIN("server");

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
            CHECK(osc("/source/a/law " + law + "; /source/a/position" + place).empty());
            bergen("7 law " + law + "; 7 position" + place);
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

TEST_CASE_FIXTURE(OscServer, "a client sends events and clicks to the scene")
{
    useScene(R"(DEF Button TouchSensor {} ROUTE Button.touchTime TO Clip.stopTime)");
    CHECK(levelAt(300) == gainOf(humAt(10)));
    CHECK(osc("/scene/send Mover.translation 0 0 4").empty());
    CHECK(levelAt(300) == gainOf(humAt(6)));
    CHECK(osc("/scene/send Near.set_bind 1; /scene/send Hum.intensity 0.5").empty());
    CHECK(levelAt(300) == gainOf(humAt(3) / 2));
    CHECK(osc("/scene/touch Button").empty());
    CHECK(levelAt(300) == 0);
    CHECK(osc("/scene/send Clip.startTime now+0.1").empty());
    CHECK(levelAt(300) == gainOf(humAt(3) / 2));
    CHECK(osc("/scene/send Hum.volume 1") == Containing{"Sound has no such input"});
}

TEST_CASE_FIXTURE(OscServer, "no event can have the scene open a file")
{
    useScene(R"(
        PROTO Player [ exposedField MFString file [] exposedField SFString label "" ]
            { Sound { source AudioClip { url IS file description IS label } } }
        DEF Box Player {}
        DEF Words Text {} ROUTE Words.string TO Box.file
        DEF Relay Script { eventIn SFString name eventOut MFString names }
        ROUTE Relay.names TO Clip.url)");
    for (const std::string input :
         {"Clip.url", "Clip.set_url", "Box.file", "Words.string", "Relay.name"}) {
        CHECK(osc("/scene/send " + input + " other.wav") == Containing{"cannot change a url"});
    }
    CHECK(osc("/scene/send Mover.addChildren Inline{}") == Containing{"cannot send nodes"});
    CHECK(osc("/scene/send Box.label hello").empty());
}

TEST_CASE_FIXTURE(OscServer,
                  "a scene is heard from the first listener that is placed, while it lasts")
{
    useScene();
    osc("/source/1/tone 1000; /source/1/position 0 0 8; /source/1/play");
    CHECK(levelAt(1000) == gainOf(0.5));

    osc("/listener/position 0 0 4");
    osc("/source/1/tone 2000; /source/1/position 0 0 2; /source/1/play; /listener/position 0 0 7",
        peer(2));
    CHECK(levelAt(300) == gainOf(humAt(4)));
    CHECK(levelAt(1000) == gainOf(1.0 / 4));
    CHECK(levelAt(2000) == gainOf(1.0 / 5));

    osc("/reset");
    CHECK(levelAt(300) == gainOf(humAt(7)));
    CHECK(levelAt(2000) == gainOf(1.0 / 5));
    osc("/reset", peer(2));
    CHECK(levelAt(300) == gainOf(humAt(10)));

    CHECK(osc("/adm/env/change Near; /adm/env/change") == "/adm/env/change Near");
    CHECK(levelAt(300) == gainOf(1));
}

TEST_CASE_FIXTURE(OscServer, "ADM-OSC places objects and the listener, with or without a scene")
{
    SUBCASE("without") {}
    SUBCASE("with")
    {
        scene = scratch.writeScene("Viewpoint { position 3 1 4 orientation 0 1 0 2 }");
    }
    useStereo();
    osc("/source/1/tone 500; /source/1/play; /adm/obj/1/azim 30");
    checkHeardFrom(500, formula::direction(30));
    osc("/adm/obj/1/xyz 0.6 0.8 0");
    checkHeardFrom(500, {0.6, 0, -0.8});

    osc("/adm/obj/*/dmax 10; /adm/obj/1/dref 0.1; /adm/obj/1/aed -90 0 0.5");
    checkHeardFrom(500, {5, 0, 0});
    osc("/adm/lis/xyz 0.5 -0.2 0");
    checkHeardFrom(500, {0, 0, -2});
    osc("/adm/lis/ypr -90 0 0");
    checkHeardFrom(500, {-2, 0, 0});

    osc("/adm/obj/1/gain 0.5; /adm/obj/1/mute 1");
    CHECK(levelAt(500) == 0);
    osc("/adm/obj/1/mute 0");
    CHECK(levelAt(500) == gainOf(0.25));
}

TEST_CASE_FIXTURE(OscServer, "ADM-OSC answers queries on port 4002, with values that are clamped")
{
    CHECK(osc("/adm/obj/5/{aed,gain,mute,dref}") ==
          "/adm/obj/5/aed 0 0 1; /adm/obj/5/dref 1; /adm/obj/5/gain 1; /adm/obj/5/mute 0");
    CHECK(replies.back().to == peer(1, 4002));
    CHECK(replies.back().bytes.find(",i") != std::string::npos);

    CHECK(osc("/adm/obj/1/aed 90 30 0.5; /adm/obj/1/xyz") == "/adm/obj/1/xyz -0.433 0 0.25");
    CHECK(osc("/adm/obj/1/dist 0; /adm/obj/1/dist 7; /adm/obj/1/aed") == "/adm/obj/1/aed 90 30 1");
    CHECK(osc("/adm/obj/10/xy 3 1; /adm/obj/10/aed") == "/adm/obj/10/aed -45 0 1");
    CHECK(osc("/adm/obj/10/z -9; /adm/obj/10/xyz") == "/adm/obj/10/xyz 1 1 -1");
    CHECK(osc("/adm/obj/*/w 2; /adm/obj/{1,10}/w") == "/adm/obj/1/w 1; /adm/obj/10/w 1");
    CHECK(osc("/adm/obj/1/gain -1; /adm/obj/1/gain") == "/adm/obj/1/gain 0");
    CHECK(osc("/adm/obj/1/name " + std::string(200, 'n') + "; /adm/obj/1/name") ==
          "/adm/obj/1/name " + std::string(128, 'n'));

    CHECK(osc("/adm/obj/*/dmax 4; /adm/obj/2/dmax") == "/adm/obj/2/dmax 4");
    CHECK(osc("/source/1/position 1 2 -3; /adm/obj/1/xyz") == "/adm/obj/1/xyz 0.25 0.75 0.5");
    CHECK(osc("/adm/lis/ypr 20 120 -999; /adm/lis/xyz 0 2 0.5; /adm/lis/*") ==
          "/adm/lis/xyz 0 1 0.5; /adm/lis/ypr 20 120 -180");
    CHECK(osc("/listener/orientation 10 20 30; /adm/lis/ypr") == "/adm/lis/ypr 10 20 30");
}

TEST_CASE_FIXTURE(OscServer, "the server's own objects play on, and any client moves them")
{
    useStereo();
    settings.clientTimeout = 0.1;
    settings.objects[3] = scratch.writeWave("loop.wav", {sine(500, 0.1, 48000, 1)});
    osc("/adm/obj/3/azim 90", peer(1));
    checkHeardFrom(500, {-1, 0, 0});
    osc("/adm/lis/ypr 180 0 0", peer(2));
    checkHeardFrom(500, {1, 0, 0});
    CHECK(osc("/adm/obj/*/azim; /adm/lis/ypr", peer(3)) ==
          "/adm/obj/3/azim 90; /adm/lis/ypr 180 0 0");
}

TEST_SUITE_END();

} // namespace scenesound::core::test
