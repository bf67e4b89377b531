#include "services/conference/conference_room.h"
#include "services/conference/sip_address.h"

#include "renderer/hosting/hosted_engine.h"
#include "renderer/media/cached_clip.h"
#include "tests/conference/intelligibility.h"
#include "tests/conference/interaural.h"
#include "tests/support/paths.h"
#include "tests/support/studio.h"

namespace scenesound::core::test {

namespace {

std::shared_ptr<Clip> talkerClipOf(const std::vector<Signal>& channels)
{
    PlanarSamples samples;
    for (const Signal& channel : channels) {
        samples.push_back(channel.samples);
    }
    const ChannelLayout layout = channels.size() == 1
                                     ? ChannelLayout{Speaker::FrontCenter}
                                     : ChannelLayout{Speaker::FrontLeft, Speaker::FrontRight};
    return std::make_shared<CachedClip>(
        ClipFormat{channels[0].rate, layout, std::ssize(samples[0])}, samples);
}

/// A room that is rendered offline. Its talkers are tones, and are named by their frequencies.
struct OfflineRoom {
    explicit OfflineRoom(OutputLayout layout = BinauralOutput(),
                         const std::optional<std::filesystem::path>& scene = std::nullopt)
        : engine(scene, settingsFor(std::move(layout)), Output::Offline,
                 {.name = "", .rate = 24000}, diagnostics)
    {
        engine.beforeStep = [this](double time) { room.prepareStep(time); };
    }

    EngineSettings settingsFor(OutputLayout layout)
    {
        EngineSettings settings;
        settings.mix.layout = std::move(layout);
        settings.mix.stages.push_back(levels.meters());
        return settings;
    }

    void join(int frequency, double amplitude = 0.1)
    {
        room.join(std::to_string(frequency), "host",
                  talkerClipOf({sine(frequency, 1, 24000, amplitude)}));
    }

    std::vector<Signal> hear(double duration)
    {
        std::vector<Signal> channels(engine.mixer().channels().size(), Signal{{}, 24000});
        std::vector<float> samples(channels.size() * static_cast<std::size_t>(duration * 24000));
        engine.render(samples);
        appendBlock(channels, samples);
        return channels;
    }

    /// Once all glides are over.
    void checkPlaces(const std::map<int, double>& azimuths)
    {
        const std::vector<Signal> ears = hear(1.3);
        for (const auto& entry : azimuths) {
            CAPTURE(entry.first);
            checkToneComesFrom(entry.second, entry.first,
                               earDifferenceOf(ears, entry.first, 0.9, 1.3, 0.4));
        }
    }

    Diagnostics diagnostics;
    LevelControl levels;
    HostedEngine engine;
    ConferenceRoom room{engine.world(), levels};
};

} // namespace

TEST_CASE("one to five talkers sit at their places, and close up when one leaves")
{
    OfflineRoom offline;
    offline.join(330);
    offline.checkPlaces({{330, 0}});
    offline.join(400);
    offline.checkPlaces({{330, 90}, {400, -90}});
    offline.join(470);
    offline.checkPlaces({{330, 90}, {470, 0}, {400, -90}});
    offline.join(540);
    offline.checkPlaces({{330, 90}, {470, 45}, {540, -45}, {400, -90}});
    offline.join(610);
    offline.checkPlaces({{330, 90}, {470, 45}, {610, 0}, {540, -45}, {400, -90}});

    offline.room.leave("330");
    offline.checkPlaces({{470, 90}, {610, 45}, {540, -45}, {400, -90}});
    CHECK(offline.hear(0.2)[0].amplitudeAt(330) < 1e-4);
    CHECK(offline.engine.world().tree().sources().size() == 4);
    CHECK(textOf(offline.diagnostics).empty());
}

TEST_CASE("sixteen talkers are spread evenly from ear to ear")
{
    OfflineRoom offline;
    for (int index = 0; index < 16; ++index) {
        offline.join(300 + 20 * index);
    }
    std::map<int, double> azimuths;
    for (double azimuth = 90; const std::string& name : offline.room.names()) {
        azimuths[std::stoi(name)] = azimuth;
        azimuth -= 180.0 / 15;
    }
    offline.checkPlaces(azimuths);
}

TEST_CASE("a place glides, by the front and without a click")
{
    OfflineRoom offline;
    offline.room.place("400", Seat::parse("left"));
    offline.join(400);
    offline.checkPlaces({{400, 90}});

    offline.room.place("400", Seat::parse("right"));
    const std::vector<Signal> ears = offline.hear(1);
    double former = earDifferenceOf(ears, 400, 0, 0.02, 0.02).delay;
    for (int step = 1; step < 50; ++step) {
        const double delay = earDifferenceOf(ears, 400, 0.02 * step, 0.02 * (step + 1), 0.02).delay;
        CHECK(delay - former == Near{-50e-6, 60e-6});
        former = delay;
    }
    CHECK(former < -700e-6);
    CHECK(ears[0].between(0.01, 0.99).clickLevel() < 1e-3);
    CHECK(Seat::parse("left").towards(Seat::parse("right"), 0.5) == Seat{0, 0});
    CHECK(Seat::parse("170").towards(Seat::parse("-150,20"), 0.5) == Seat{-170, 10});
}

TEST_CASE("places can be set by caller or by priority, before a call or during it")
{
    OfflineRoom offline;
    offline.room.place("330@HOST", Seat::parse("-40"));
    offline.room.setPriority("400", 2);
    for (const int frequency : {330, 400, 470, 540, 610}) {
        offline.join(frequency);
    }
    offline.checkPlaces({{470, 90}, {610, 45}, {400, 0}, {330, -40}, {540, -90}});

    offline.room.place("330", std::nullopt);
    offline.room.setPriority("540", 3);
    offline.checkPlaces({{330, 90}, {400, 45}, {540, 0}, {470, -45}, {610, -90}});

    for (const char* name : {"400", "470", "610"}) {
        offline.room.leave(name);
    }
    offline.checkPlaces({{540, 0}, {330, -90}});
}

TEST_CASE("callers of one name are told apart, and any name can be typed")
{
    OfflineRoom offline;
    const auto clip = talkerClipOf({sine(400, 0.1)});
    CHECK(offline.room.join("desk", "a", clip) == "desk");
    CHECK(offline.room.join("Desk", "b", clip) == "Desk-2");
    CHECK(offline.room.join("", "10.0.0.1", clip) == "10.0.0.1");
    CHECK(offline.room.join("a%20b\x1b[2J", "c", clip) == "a_b__2J");
    CHECK(offline.room.find("sip:desk@b") == "Desk-2");

    for (const char* text : {"", "nan", "400", "0,91", "1,2,3", "up", "\"", "1e999"}) {
        CHECK(errorOf([&] { Seat::parse(text); }) == Containing{"a place is ahead, left"});
    }
}

TEST_CASE("stereo music takes one place, and behind the listener it leaves the others theirs")
{
    OfflineRoom offline;
    offline.join(330);
    offline.room.join("music", "", talkerClipOf({sine(470, 1), sine(540, 1)}));
    offline.checkPlaces({{330, 90}, {470, -90}, {540, -90}});
    offline.room.place("music", Seat::parse("behind"));
    offline.checkPlaces({{330, 0}, {470, 180}, {540, 180}});
}

TEST_CASE("level control evens the talkers out, and keeps their sum steady")
{
    const double target = std::pow(10, -23.0 / 20);
    OfflineRoom offline{MonoOutput()};
    int count = 0;
    for (const double amplitude : {0.9, 0.02, 0.1, 0.5, 0.03, 0.2, 0.2, 0.2}) {
        CAPTURE(amplitude);
        const int frequency = 300 + 100 * count++;
        offline.join(frequency, amplitude);
        const Signal heard = offline.hear(2.2)[0];
        const Signal settled = heard.between(1.9, 2.2);

        CHECK(settled.rms() == gainOf(target, 0.5));
        CHECK(settled.amplitudeAt(frequency) == gainOf(target * std::sqrt(2.0 / count), 0.5));
        CHECK(heard.between(0.05, 2.2).clickLevel() < 1e-3);
    }

    offline.room.setGain("300", -12);
    const Signal trimmed = offline.hear(1)[0].between(0.5, 1);
    CHECK(decibels(trimmed.amplitudeAt(300) / trimmed.amplitudeAt(400)) == Near{-12, 0.2});
    CHECK(trimmed.rms() == gainOf(target, 0.5));
}

TEST_CASE("silent callers cost a talker no level, and their noise is not turned up")
{
    const Signal speech = spokenText(16000);
    const auto levelOf = [&](float scale, int silentCallers) {
        OfflineRoom offline{MonoOutput()};
        Signal scaled = speech;
        std::ranges::for_each(scaled.samples, [&](float& sample) { sample *= scale; });
        offline.room.join("talker", "", talkerClipOf({scaled}));
        for (int index = 0; index < silentCallers; ++index) {
            offline.join(9000 + 100 * index, 0.002);
        }

        // One whole turn of the loop, as its sentences differ in level.
        offline.hear(2);
        const Signal heard = offline.hear(speech.duration())[0];
        CHECK(heard.amplitudeAt(9000) < 0.0021);

        // The level of speech is that between its pauses.
        Signal active;
        for (int frame = 0; 0.02 * (frame + 1) < heard.duration(); ++frame) {
            if (const Signal piece = heard.between(0.02 * frame, 0.02 * (frame + 1));
                piece.rms() > heard.rms() / 4) {
                active.samples.insert(active.samples.end(), piece.samples.begin(),
                                      piece.samples.end());
            }
        }
        return decibels(active.rms());
    };

    const double alone = levelOf(1, 0);
    CHECK(alone == Near{-23, 2});
    CHECK(levelOf(0.15F, 4) == Near{alone, 1});
}

TEST_CASE("a voice follows its avatar, and seats go with the listener")
{
    ScratchDirectory scratch;
    const auto scene = scratch.writeScene(
        "Viewpoint { position 5 0 0 orientation 0 1 0 1.5707963 }\n"
        "Transform { translation 5 0 0 children DEF Avatar Transform { translation 0 0 3\n"
        "  children DEF Body Shape { geometry Box {} } } }\n"
        "DEF Lost Shape {}\n" +
        animation("Avatar.translation", 8,
                  {{0, 0, 3}, {0, 0, 3}, {-1, 0, 0}, {-1, 0, 0}, {0, 0, 3}}));

    OfflineRoom offline(BinauralOutput(), scene);
    offline.room.tie("400", "Body");
    offline.join(400);
    offline.join(540);
    offline.checkPlaces({{400, 90}, {540, 0}});
    offline.hear(2.5);
    offline.checkPlaces({{400, 0}, {540, 0}});

    offline.room.place("400", std::nullopt);
    offline.checkPlaces({{400, 90}, {540, -90}});
    CHECK(errorOf([&] { offline.room.tie("400", "Nobody"); }) == Containing{"Avatar"});
    CHECK(errorOf([&] { offline.room.tie("400", "Lost"); }) == Containing{"cannot follow"});

    // From 3 m, the level is 2 / (1 + 3) of that at a seat.
    OfflineRoom mono(MonoOutput(), scene);
    mono.room.tie("400", "Avatar");
    mono.join(400);
    CHECK(mono.hear(1.5)[0].between(1, 1.5).rms() == gainOf(0.5 * std::pow(10, -23.0 / 20), 0.2));
}

TEST_CASE("the meeting scene has its three avatars")
{
    OfflineRoom offline(BinauralOutput(), scenesDirectory() / "meeting.wrl");
    offline.room.tie("330", "Red");
    offline.room.tie("470", "Blue");
    offline.room.tie("610", "Walker");
    offline.join(330);
    offline.join(470);
    offline.checkPlaces({{330, 45}, {470, -45}});
    CHECK(textOf(offline.diagnostics).empty());
}

TEST_CASE("SIP addresses are taken as people write them")
{
    const SipAddress home = SipAddress::parse("sip:me@pbx.example:5070");
    CHECK(SipAddress::parse("desk@localhost:5062").uri() == "sip:desk@127.0.0.1:5062");
    CHECK(SipAddress::parse("SIP:+4312@[::1];transport=UDP").uri() == "sip:+4312@[::1]");
    CHECK(SipAddress::parse("sip:pbx.example", home).uri() == "sip:pbx.example");
    CHECK(SipAddress::parse("204", home).uri() == "sip:204@pbx.example:5070");

    for (const char* text :
         {"", "204", "sip:", "a@", "a@b:c", "a b@c", "a@b>\r\nX: y", "a@:5060"}) {
        CAPTURE(std::string(text));
        CHECK(errorOf([&] { SipAddress::parse(text); }) == Containing{"is no SIP address"});
    }
    CHECK(errorOf([] { SipAddress::parse("sips:a@b"); }) == Containing{"UDP alone"});
    CHECK(errorOf([] { SipAddress::parse("a@b;transport=tcp"); }) == Containing{"UDP alone"});
    CHECK(errorOf([] { SipAddress::parse("sip:a:secret@b"); }) != Containing{"secret"});
}

TEST_CASE("a call's sound goes to one machine, and never between loopback and the network")
{
    CHECK(maySendMedia("127.0.0.1", "127.0.0.2"));
    CHECK(maySendMedia("::1", "::1"));
    CHECK(maySendMedia("192.0.2.1", "192.0.2.2"));
    for (const char* remote :
         {"192.0.2.2", "0.0.0.0", "::1", "::ffff:127.0.0.1", "localhost", ""}) {
        CHECK_FALSE(maySendMedia("127.0.0.1", remote));
    }
    for (const char* remote : {"127.0.0.1", "224.0.0.1", "255.255.255.255", "2001:db8::1"}) {
        CHECK_FALSE(maySendMedia("192.0.2.1", remote));
    }
    CHECK_FALSE(maySendMedia("2001:db8::1", "ff02::1"));
}

} // namespace scenesound::core::test
