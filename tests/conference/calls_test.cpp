#include "tests/conference/intelligibility.h"
#include "tests/conference/interaural.h"
#include "tests/conference/telephones.h"
#include "tests/support/loopback.h"
#include "tests/support/process.h"

#include <unistd.h>

#include <list>
#include <map>
#include <random>
#include <thread>

namespace scenesound::core::test {

namespace {

void letCallsSound(double seconds)
{
    std::this_thread::sleep_for(std::chrono::duration<double>(seconds));
}

/// The start of the last tenth of a second that has the tone in either ear, as have the two before
/// it. The edge of a dropout in another tone may pass for it in one.
double lastSoundOfTone(const std::vector<Signal>& ears, double frequency)
{
    int run = 0;
    for (auto tenth = static_cast<int>(ears[0].duration() * 10) - 1; tenth >= 0; --tenth) {
        const bool isHeard = std::ranges::any_of(ears, [&](const Signal& ear) {
            return ear.between(tenth / 10.0, (tenth + 1) / 10.0).amplitudeAt(frequency) > 0.008;
        });
        run = isHeard ? run + 1 : 0;
        if (run == 3) {
            return (tenth + 2) / 10.0;
        }
    }
    return -1;
}

/// By the medians over the tenths of a second before that time, since a busy machine spoils a few.
void checkCallersAt(const std::vector<Signal>& ears, double time,
                    const std::map<int, double>& azimuths)
{
    for (const auto& entry : azimuths) {
        std::vector<double> delays;
        std::vector<double> levels;
        for (int tenth = 0; tenth < 7; ++tenth) {
            const double end = time - tenth / 10.0;
            const EarDifference difference = earDifferenceOf(ears, entry.first, end - 0.1, end);
            delays.push_back(difference.delay);
            levels.push_back(difference.level);
        }
        CAPTURE(entry.first);
        checkToneComesFrom(entry.second, entry.first, {medianOf(delays), medianOf(levels)});
    }
}

/// A capture of speech in PCMA, of which every twentieth packet is lost by chance, and the others
/// are 0 to 40 ms late. sipp sends only its payloads, at their times.
std::string impairedCaptureOf(const Signal& speech)
{
    std::mt19937 chance(1);
    std::vector<std::pair<std::uint32_t, std::string>> packets;
    for (std::uint16_t number = 0; (number + 1UL) * 160 <= speech.samples.size(); ++number) {
        packets.emplace_back(
            20'000UL * number + chance() % 40'001,
            aLawPacketOf(number, std::span(speech.samples).subspan(160UL * number, 160)));
    }
    std::ranges::shuffle(packets, chance);
    packets.resize(packets.size() * 19 / 20);
    std::ranges::sort(packets);

    std::string file = littleEndian(0xa1b2c3d4U) + littleEndian(0x0004'0002U) + std::string(8, 0) +
                       littleEndian(65535U) + littleEndian(1U);
    for (const auto& [microseconds, packet] : packets) {
        const auto datagramSize = static_cast<std::uint16_t>(8 + packet.size());
        const std::string ethernet = std::string(12, 0) + bigEndian<std::uint16_t>(0x0800);
        const std::string ip = bigEndian(0x4500'0000U + 20 + datagramSize) + bigEndian(0U) +
                               bigEndian(0x4011'0000U) + bigEndian(0x7f00'0001U) +
                               bigEndian(0x7f00'0001U);
        const std::string udp = bigEndian(0U) + bigEndian(datagramSize) + std::string(2, 0);
        const auto size = static_cast<std::uint32_t>(ethernet.size() + ip.size() + datagramSize);
        for (const std::uint32_t number :
             {1 + microseconds / 1'000'000, microseconds % 1'000'000, size, size}) {
            file += littleEndian(number);
        }
        file.append(ethernet).append(ip).append(udp).append(packet);
    }
    return file;
}

/// Waits for so many more RTP packets, and meanwhile shows that it is there.
std::vector<std::string> nextPacketsFor(HandMadePhone& phone, std::size_t count)
{
    phone.takePackets();
    std::vector<std::string> packets;
    REQUIRE(eventually([&] {
        phone.speak(0, constant(0, 0.02, 8000).samples);
        std::ranges::move(phone.takePackets(), std::back_inserter(packets));
        return packets.size() >= count;
    }));
    return packets;
}

std::uint32_t rtpTimestampOf(const std::string& packet)
{
    std::uint32_t timestamp = 0;
    for (const char byte : packet.substr(4, 4)) {
        timestamp = timestamp << 8 | static_cast<std::uint8_t>(byte);
    }
    return timestamp;
}

Signal soundOfALawPackets(const std::vector<std::string>& packets)
{
    std::string bytes;
    for (const std::string& packet : packets) {
        bytes += packet.substr(12);
    }
    return {decodeALaw(bytes), 8000};
}

} // namespace

TEST_CASE("five callers at mixed rates are at their places, and go on when two have gone" *
          doctest::test_suite("realtime"))
{
    ScratchDirectory scratch;
    RunningConference conference(
        "--timeout 2 --talk " +
        scratch.writeWave("back.wav", {sine(1000, 1, 44100, 0.25)}).string());
    const auto callWith = [&](const std::string& user, const std::string& codec,
                              const Signal& tone) {
        auto phone = std::make_unique<Baresip>(user, codec, tone, conference.uri());
        REQUIRE(conference.says(user + " has joined"));
        return phone;
    };

    const auto opus = callWith("opus", "opus/48000/1", sine(330, 60, 48000, 0.1));
    const auto wide = callWith("wide", "G722/16000/1", sine(400, 60, 16000, 0.2));
    const auto narrow = callWith("narrow", "PCMU", sine(470, 60, 8000, 0.1));
    const auto other = callWith("other", "G722/16000/1", sine(540, 60, 16000, 0.05));
    const std::string tone =
        scratch.write("tone.alaw", encodeALaw(sine(610, 1, 8000, 0.1).samples));
    Sipp sipp(Sipp::callFrom("sipp", "rtp_stream=\"" + tone + ",-1,8\""), conference.port());
    REQUIRE(conference.says("sipp has joined"));
    letCallsSound(1.8);

    std::vector<Signal> returned{wide->hangUp()};
    REQUIRE(conference.says("wide has left: hung up"));
    letCallsSound(1.8);
    other->vanish();
    REQUIRE(conference.says("other has left: nothing has come for 2 s"));
    letCallsSound(1.8);

    const std::vector<Signal> ears = conference.finish();
    INFO(conference.log());
    CHECK(sipp.succeeds());
    checkCallersAt(ears, lastSoundOfTone(ears, 400) - 0.1,
                   {{330, 90}, {470, 45}, {610, 0}, {540, -45}, {400, -90}});
    checkCallersAt(ears, lastSoundOfTone(ears, 540) - 0.1,
                   {{330, 90}, {470, 45}, {610, -45}, {540, -90}});
    checkCallersAt(ears, ears[0].duration() - 0.1, {{330, 90}, {470, 0}, {610, -90}});
    for (const char* joined : {"with opus", "with G722", "with PCMU", "with PCMA"}) {
        CHECK(conference.log() == Containing{joined});
    }

    returned.push_back(opus->hangUp());
    returned.push_back(narrow->hangUp());
    for (const Signal& heard : returned) {
        CAPTURE(heard.rate);
        std::vector<double> frequencies;
        std::vector<double> levels;
        for (int quarter = 2; quarter + 1 < 4 * heard.duration(); ++quarter) {
            const Signal part = heard.between(quarter / 4.0, (quarter + 1) / 4.0);
            frequencies.push_back(part.frequencyNear(1000, 100));
            levels.push_back(part.rms());
        }
        CHECK(medianOf(frequencies) == Near{1000, 1});
        CHECK(medianOf(levels) == gainOf(0.25 / std::sqrt(2), 1));
    }
}

// sipp plays captures through a raw socket.
TEST_CASE("speech from sipp is intelligible under 5 per cent loss and 40 ms of jitter" *
          doctest::skip(geteuid() != 0) * doctest::test_suite("realtime"))
{
    ScratchDirectory scratch;
    const std::string capture = scratch.write("speech.pcap", impairedCaptureOf(spokenText(8000)));
    RunningConference conference("--timeout 1.5");
    Sipp sipp(Sipp::callFrom("sipp", "play_pcap_audio=\"" + capture + "\""), conference.port());
    REQUIRE(conference.says("sipp has left"));

    const double score =
        intelligibility(spokenText(10000), resampled(conference.finish()[0], 10000));
    MESSAGE("STOI ", score, "\n", conference.log());
    CHECK(score > 0.8);
}

TEST_CASE("it calls baresip, plays music and radio beside it, moves them, and hangs up" *
          doctest::test_suite("realtime"))
{
    Baresip callee("desk", "opus/48000/1", sine(400, 30, 48000, 0.1));
    ScratchDirectory scratch;
    scratch.writeWave("waltz.wav", {sine(540, 1)});
    const int stationPort = reservePorts();
    const std::string station = "http://127.0.0.1:" + std::to_string(stationPort);
    const BackgroundProcess radio("ffmpeg -nostdin -v quiet -re -f lavfi -i sine=610 -f mp3 "
                                  "-listen 1 " +
                                  station);
    RunningConference conference("--call " + callee.uri() + " --place desk=left --media-root " +
                                 scratch.path().string() + " --music waltz.wav --allow-network");
    REQUIRE(conference.says("desk has joined from '127.0.0.1' with opus"));

    REQUIRE(eventually([&] { return isBoundToLoopback("tcp", stationPort); }));
    conference.type("music " + station);
    REQUIRE(conference.says("music-2 plays"));

    conference.type("place desk -45\nplace music left\nplace music-2 right\nlist");
    REQUIRE(conference.says("desk: 45 right; opus"));
    letCallsSound(2.5);
    conference.type("hangup desk");
    REQUIRE(conference.says("desk has left: you hung up"));
    CHECK(eventually([&] { return callee.log() == Containing{"session closed"}; }));

    for (const auto& entry : std::map<std::string, std::string>{
             {"place desk", "that command is: place NAME WHERE"},
             {"place desk there", "and not 'there'"},
             {"priority desk high", "a priority is a number"},
             {"hangup nobody", "nobody here is named 'nobody'"},
             {"music ../waltz.wav", "no such file within the media root"},
             {"dance", "there is no command 'dance'"},
             {"help", "tie NAME NODE"},
             {"hangup music", "music has stopped"}}) {
        conference.type(entry.first);
        CHECK(conference.says(entry.second));
    }

    const std::vector<Signal> ears = conference.finish();
    checkCallersAt(ears, lastSoundOfTone(ears, 400) - 0.1, {{400, -45}, {540, 90}, {610, -90}});
}

TEST_CASE("a call can be held, taken up again and given another codec" *
          doctest::test_suite("threaded realtime"))
{
    ScratchDirectory scratch;
    RunningConference conference("--timeout 2 --talk " +
                                 scratch.writeWave("back.wav", {sine(1000, 1)}).string());
    HandMadePhone phone("desk", conference.port());

    // Without an offer it makes one.
    const std::string offer = phone.invite("", phone.describe("8"));
    for (const char* part : {"RTP/AVP 96 9 0 8", "opus/48000/2", "G722/8000"}) {
        CHECK(offer == Containing{part});
    }
    CHECK(soundOfALawPackets(nextPacketsFor(phone, 10)).between(0.1, 0.2).amplitudeAt(1000) ==
          gainOf(0.5, 0.3));
    conference.type("mute");
    REQUIRE(conference.says("muted"));
    CHECK(soundOfALawPackets(nextPacketsFor(phone, 15)).between(0.25, 0.3).peak() < 0.001);

    // G.722 has 320 samples in 160 bytes and ticks, and Opus goes by the caller's number.
    for (const auto& [types, type, ticks] : {std::tuple{"18 9 0", 9, 160U}, {"111 8", 111, 960U}}) {
        CHECK(phone.invite(phone.describe(types, "a=rtpmap:111 OPUS/48000/2\r\n")) ==
              Containing{"200 OK"});
        const std::vector<std::string> packets = nextPacketsFor(phone, 2);
        CHECK(packets[1][1] == type);
        CHECK(rtpTimestampOf(packets[1]) - rtpTimestampOf(packets[0]) == ticks);
    }
    CHECK(phone.invite(phone.describe("18")) == Containing{"SIP/2.0 488"});
    CHECK(nextPacketsFor(phone, 2)[1][1] == 111);

    CHECK(phone.invite(phone.describe("8", "a=sendonly\r\n")) == Containing{"a=recvonly"});
    CHECK(conference.says("desk is on hold"));
    phone.takePackets();
    for (int probe = 0; probe < 2; ++probe) {
        REQUIRE(phone.awaits("OPTIONS"));
    }
    CHECK(phone.takePackets().empty());

    CHECK(phone.invite(phone.describe("8")) == Containing{"a=sendrecv"});
    CHECK(nextPacketsFor(phone, 2)[1][1] == 8);
    CHECK(conference.says("desk is back"));

    phone.invite(phone.describe("8", "a=inactive\r\n"));
    CHECK(phone.awaits("BYE"));
    CHECK(conference.says("desk has left: nothing has come"));
    conference.finish();
}

TEST_CASE("sixteen calls are taken, and what cannot be is refused with its cause")
{
    RunningConference conference("--timeout 60");
    HandMadePhone odd("odd", conference.port());
    CHECK(odd.request("OPTIONS") == Containing{"200 OK"});
    CHECK(odd.request("MESSAGE") == Containing{"SIP/2.0 405"});
    CHECK(odd.request("BYE") == Containing{"SIP/2.0 481"});
    CHECK(odd.invite(odd.describe("0"), "", "Require: 100rel\r\n") == Containing{"SIP/2.0 420"});
    CHECK(odd.invite(odd.describe("18")) == Containing{"SIP/2.0 488"});
    CHECK(conference.says("'sip:odd@127.0.0.1': it has none of the codecs opus, G722, PCMU, PCMA"));
    CHECK(odd.invite("no SDP") == Containing{"SIP/2.0 488"});
    CHECK(odd.invite("v=0\r\nm=audio 0 RTP/SAVP 0\r\n") == Containing{"SIP/2.0 488"});

    std::list<HandMadePhone> phones;
    for (int count = 0; count < 16; ++count) {
        HandMadePhone& phone = phones.emplace_back("line", conference.port());
        CHECK(phone.invite(phone.describe("0"), "", count == 2 ? "Priority: urgent\r\n" : "") ==
              Containing{"200 OK"});
    }
    CHECK(odd.invite(odd.describe("0")) == Containing{"486 Busy Here"});
    REQUIRE(conference.says("line-16 has joined"));
    conference.type("list");
    CHECK(conference.says("line-3: ahead; PCMU"));

    CHECK(phones.back().request("BYE") == Containing{"200 OK"});
    CHECK(conference.says("line-16 has left"));
    CHECK(odd.invite(odd.describe("0")) == Containing{"200 OK"});
    CHECK(conference.says("odd has joined"));
    conference.finish();
    CHECK(phones.front().awaits("BYE", true));
}

TEST_CASE("a call goes on through malformed packets on all its ports" *
          doctest::test_suite("realtime"))
{
    RunningConference conference("--timeout 60");
    HandMadePhone phone("desk\x1b[2J", conference.port());
    const std::string response = phone.invite(phone.describe("8"));
    REQUIRE(conference.says("has joined"));

    // Each is cut short and has bytes changed. None names an address that a reply could go to.
    const Signal tone = sine(400, 1.5, 8000, 0.1);
    const std::vector<std::pair<int, std::string>> models{
        {conference.port(), response},
        {conference.port(), "INVITE sip:a SIP/2.0\r\nContent-Length: 99999999999\r\n\r\nv=0\r\n"},
        {phone.calledMediaPort(), aLawPacketOf(0, sine(2000, 0.02, 8000).samples)},
        {phone.calledMediaPort() + 1, std::string("\x81\xc8\x00\x0c", 4) + std::string(48, 'a')}};

    const LoopbackSocket stranger(LoopbackSocket::Kind::Datagrams);
    std::mt19937 chance(1);
    const auto start = std::chrono::steady_clock::now();
    for (std::size_t packet = 0; packet < 75; ++packet) {
        std::this_thread::sleep_until(start + std::chrono::milliseconds(20 * packet));
        phone.speak(static_cast<std::uint16_t>(packet),
                    std::span(tone.samples).subspan(160 * packet, 160));
        for (std::size_t count = 0; count < 16; ++count) {
            const auto& model = models[count % models.size()];
            std::string bytes = model.second.substr(0, 1 + chance() % (2 * model.second.size()));
            bytes[chance() % std::min<std::size_t>(bytes.size(), 4)] = static_cast<char>(chance());
            bytes[chance() % bytes.size()] = static_cast<char>(chance());
            stranger.sendTo(model.first, bytes);
        }
    }
    CHECK(phone.request("BYE") == Containing{"200 OK"});

    const std::vector<Signal> ears = conference.finish();
    const double end = lastSoundOfTone(ears, 400);
    const Signal heard = ears[0].between(end - 1, end);
    CHECK(heard.rms() > 0.02);
    CHECK(heard.amplitudeAt(2000) < 0.001);
    CHECK(conference.log() != Containing{"\x1b"});
    CHECK(std::ranges::count(conference.log(), '\n') < 10);
}

TEST_CASE("the microphone goes back to a caller" * doctest::test_suite("realtime"))
{
    // ALSA's file plug-in stands for the sound card.
    ScratchDirectory scratch;
    std::string samples;
    for (const float sample : sine(1000, 1).samples) {
        samples += littleEndian(static_cast<std::int16_t>(sample * 32767));
    }
    const std::string alsa = scratch.write(
        "alsa.conf",
        R"(pcm.default { type file file "/dev/null" slave.pcm { type null } infile ")" +
            scratch.write("voice.raw", samples).string() + "\" }");
    const std::string openAl = scratch.write("alsoft.conf", "[alsa]\nmmap=false\n");

    RunningConference conference("--device none --talk microphone",
                                 "ALSOFT_DRIVERS=alsa ALSA_CONFIG_PATH=" + alsa +
                                     " ALSOFT_CONF=" + openAl);
    HandMadePhone phone("desk", conference.port());
    phone.invite(phone.describe("8"));

    // That card has no clock and repeats its last buffer, so only the middle of a packet is whole.
    CHECK(soundOfALawPackets(nextPacketsFor(phone, 3)).between(0.025, 0.035).amplitudeAt(1000) ==
          gainOf(0.5, 0.5));
    conference.finish();
}

TEST_CASE("wrong arguments for a conference are named")
{
    const LoopbackSocket taken(LoopbackSocket::Kind::Datagrams);
    const std::string port = std::to_string(taken.port());
    using Case = std::tuple<std::vector<std::string>, int, std::string>;
    for (const Case& entry :
         std::vector<Case>{{{"--port", port}, 1, "cannot listen at 127.0.0.1 on port " + port},
                           {{"--bind", "a..b"}, 2, "--bind takes an address or a name"},
                           {{"--place", "left"}, 2, "--place takes NAME=WHERE"},
                           {{"--tie", "desk=Nobody"}, 2, "'Nobody'"},
                           {{"--talk", "missing.wav"}, 1, "cannot play 'missing.wav'"},
                           {{"--music", "http://127.0.0.1:" + port}, 1, "--allow-network"},
                           {{"--register", "a@127.0.0.1:" + port, "--password-file", "missing"},
                            1,
                            "'missing'"}}) {
        std::vector<std::string> arguments = std::get<0>(entry);
        if (arguments[0] != "--port") {
            arguments.insert(arguments.end(), {"--port", "0"});
        }
        arguments.insert(arguments.begin(),
                         {"conference", "--layout", "mono", "--device", "none", "--duration", "0"});
        const ProcessResult result = runScenesound(arguments);
        CHECK(result.status == std::get<1>(entry));
        CHECK(result.errors == Containing{std::get<2>(entry)});
    }
}

} // namespace scenesound::core::test
