#include "tests/conference/telephones.h"

#include "tests/support/loopback.h"
#include "tests/support/paths.h"
#include "tests/support/wave_file.h"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <csignal>
#include <cstring>
#include <utility>

namespace scenesound::core::test {

namespace {

constexpr std::size_t plainWaveHeaderSize = 44;

/// What lies between `before` and the next of the `ends`.
std::string textAfter(const std::string& text, const std::string& before, const char* ends)
{
    const std::size_t found = text.find(before);
    if (found == std::string::npos) {
        return "";
    }
    const std::size_t start = found + before.size();
    return text.substr(start, text.find_first_of(ends, start) - start);
}

/// baresip reads and writes only 16 bits.
std::string encodeShortWave(const Signal& sound)
{
    std::string samples;
    for (const float sample : sound.samples) {
        samples += littleEndian(static_cast<std::int16_t>(std::lround(sample * 32767)));
    }
    const auto size = static_cast<std::uint32_t>(samples.size());
    const auto rate = static_cast<std::uint32_t>(sound.rate);
    return "RIFF" + littleEndian(size + 36) + "WAVEfmt " + littleEndian(16U) +
           littleEndian(0x0001'0001U) + littleEndian(rate) + littleEndian(2 * rate) +
           littleEndian(0x0010'0002U) + "data" + littleEndian(size) + samples;
}

Signal decodeShortWave(const std::string& bytes)
{
    std::uint32_t rate = 0;
    std::memcpy(&rate, &bytes.at(24), sizeof rate);
    Signal sound{{}, static_cast<double>(rate)};
    for (std::size_t offset = plainWaveHeaderSize; offset + 2 <= bytes.size(); offset += 2) {
        std::int16_t sample = 0;
        std::memcpy(&sample, &bytes[offset], sizeof sample);
        sound.samples.push_back(static_cast<float>(sample) / 32768);
    }
    return sound;
}

} // namespace

RunningConference::RunningConference(const std::string& arguments, const std::string& variables)
{
    const std::string folder = scratch_.path();
    mkfifo((scratch_ / "keyboard").c_str(), S_IRWXU);
    keyboard_.open(scratch_ / "keyboard");
    scratch_.write("log", "");
    process_.emplace("ALSOFT_DRIVERS=null JACK_DEFAULT_SERVER=scenesound-none " + variables + " " +
                     quotedProgram() + " conference --port 0 -o " + folder + "/heard.wav " +
                     arguments + " <" + folder + "/keyboard 2>" + folder + "/log");
    if (!says("Ctrl-C stops")) {
        throw std::runtime_error("the conference has not started: " + log());
    }
    const std::string address = textAfter(log(), "listening at ", ";");
    port_ = std::stoi(address.substr(address.rfind(':') + 1));
}

std::string RunningConference::uri() const
{
    return "sip:conference@127.0.0.1:" + std::to_string(port_);
}

bool RunningConference::says(const std::string& text) const
{
    return eventually([&] { return log().find(text) != std::string::npos; });
}

void RunningConference::type(const std::string& line)
{
    keyboard_ << line << '\n' << std::flush;
}

std::vector<Signal> RunningConference::finish()
{
    kill(process_->id(), SIGTERM);
    if (const int status = process_->wait(); status != 0) {
        throw std::runtime_error("status " + std::to_string(status) + ": " + log());
    }
    return decodeWave(readFile(scratch_ / "heard.wav"));
}

Baresip::Baresip(const std::string& user, const std::string& codec, const Signal& sound,
                 const std::string& callee)
{
    const std::string folder = scratch_.path();
    const std::string address = "127.0.0.1:" + std::to_string(reservePorts());
    uri_ = "sip:" + user + "@" + address;

    scratch_.write("sound.wav", encodeShortWave(sound));
    scratch_.write("accounts", "<sip:" + user + "@127.0.0.1>;regint=0;answermode=auto;" +
                                   "audio_codecs=" + codec + "\n");
    const int mediaPort = reservePorts();
    scratch_.write("config", "sip_listen " + address + "\nrtp_ports " + std::to_string(mediaPort) +
                                 "-" + std::to_string(mediaPort + 3) + "\nsnd_path " + folder +
                                 "\naudio_source aufile," + folder + "/sound.wav" + R"(
net_interface 127.0.0.1
audio_player aubridge,nowhere
audio_alert aubridge,nowhere
opus_stereo no
opus_sprop_stereo no
module_path /usr/lib/baresip/modules
module opus.so
module g722.so
module g711.so
module aufile.so
module aubridge.so
module sndfile.so
module_tmp account.so
module_app menu.so
)");

    scratch_.write("log", "");
    process_.emplace("baresip -4 -f " + folder +
                     (callee.empty() ? "" : " -e '/dial " + callee + "'") + " </dev/null >" +
                     folder + "/log 2>&1");
    if (!eventually([&] { return log().find("is ready") != std::string::npos; })) {
        throw std::runtime_error("baresip has not started: " + log());
    }
}

Signal Baresip::hangUp()
{
    process_.reset();
    for (const auto& entry : std::filesystem::directory_iterator(scratch_.path())) {
        if (entry.path().string().ends_with("-dec.wav")) {
            return decodeShortWave(readFile(entry.path()));
        }
    }
    throw std::runtime_error("baresip has heard nothing: " + log());
}

void Baresip::vanish()
{
    kill(process_->id(), SIGKILL);
    process_.reset();
}

Sipp::Sipp(const std::string& steps, std::optional<int> calledPort) : port_(reservePorts())
{
    const std::string scenario =
        scratch_.write("scenario.xml",
                       "<?xml version=\"1.0\"?>\n<scenario name=\"test\">" + steps + "</scenario>");
    process_.emplace(
        "sipp -nostdin -m 1 -timeout 60s -timeout_error -sf " + scenario +
        " -bind_local -i 127.0.0.1 -mi 127.0.0.1 -ci 127.0.0.1 -p " + std::to_string(port_) +
        " -cp " + std::to_string(port_ + 1) + " -mp " + std::to_string(reservePorts()) +
        (calledPort ? " 127.0.0.1:" + std::to_string(*calledPort) : "") + " >/dev/null 2>&1");
    if (!calledPort && !eventually([this] { return isBoundToLoopback("udp", port_); })) {
        throw std::runtime_error("sipp has not started");
    }
}

std::string Sipp::callFrom(const std::string& user, const std::string& action)
{
    const std::string start = R"( sip:conference@[remote_ip]:[remote_port] SIP/2.0
        Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
        From: <sip:)" + user + R"(@[local_ip]>;tag=1
        Call-ID: [call_id]
        Contact: <sip:[local_ip]:[local_port]>
        Max-Forwards: 70
        To: <sip:conference@[remote_ip]:[remote_port]>)";

    return R"(<send retrans="500"><![CDATA[
        INVITE)" +
           start + R"(
        CSeq: 1 INVITE
        Content-Type: application/sdp
        Content-Length: [len]

        v=0
        o=- 1 1 IN IP4 [local_ip]
        s=-
        c=IN IP4 [media_ip]
        t=0 0
        m=audio [media_port] RTP/AVP 8
        ]]></send>
        <recv response="200"/>
        <send><![CDATA[
        ACK)" +
           start + R"([peer_tag_param]
        CSeq: 1 ACK
        Content-Length: 0

        ]]></send>
        <nop><action><exec )" +
           action + R"(/></action></nop>
        <recv request="BYE"/>
        <send><![CDATA[
        SIP/2.0 200 OK
        [last_Via:]
        [last_From:]
        [last_To:]
        [last_Call-ID:]
        [last_CSeq:]
        Content-Length: 0

        ]]></send>)";
}

HandMadePhone::HandMadePhone(std::string user, int calledPort)
    : user_(std::move(user)), calledPort_(calledPort), signals_(Socket::listenForDatagrams({})),
      media_(Socket::listenForDatagrams({}))
{
}

/// Its RTCP is to come to the socket of its RTP.
std::string HandMadePhone::describe(const std::string& payloadTypes,
                                    const std::string& attributes) const
{
    const std::string port = std::to_string(media_.ownAddress().port);
    return "v=0\r\no=- 1 1 IN IP4 127.0.0.1\r\ns=-\r\nc=IN IP4 127.0.0.1\r\nt=0 0\r\nm=audio " +
           port + " RTP/AVP " + payloadTypes + "\r\na=rtcp:" + port + "\r\n" + attributes;
}

void HandMadePhone::send(const std::string& method, const std::string& body,
                         const std::string& headers)
{
    PeerAddress called = signals_.ownAddress();
    const std::string own = called.text();
    called.port = static_cast<std::uint16_t>(calledPort_);
    const std::string number = std::to_string(sequence_);

    signals_.sendTo(
        called, method + " sip:conference@" + called.text() + " SIP/2.0\r\n" + "Via: SIP/2.0/UDP " +
                    own + ";branch=z9hG4bK" + method + number + "\r\nFrom: <sip:" + user_ +
                    "@127.0.0.1>;tag=1\r\n" + "To: <sip:conference@127.0.0.1>" + calledTag_ +
                    "\r\n" + "Call-ID: " + own + "\r\nCSeq: " + number + " " + method + "\r\n" +
                    "Contact: <sip:" + own + ">\r\nMax-Forwards: 70\r\n" + headers +
                    (body.empty() ? "" : "Content-Type: application/sdp\r\n") +
                    "Content-Length: " + std::to_string(body.size()) + "\r\n\r\n" + body);
}

std::optional<std::string>
HandMadePhone::await(const std::function<bool(const std::string&)>& isWanted)
{
    std::string message;
    std::array<char, 4096> buffer{};
    const bool hasCome = eventually([&] {
        while (const auto datagram = signals_.receiveNow(buffer)) {
            message = datagram->bytes;
            if (isWanted(message)) {
                return true;
            }
        }
        return false;
    });
    return hasCome ? std::optional(message) : std::nullopt;
}

std::string HandMadePhone::request(const std::string& method, const std::string& body,
                                   const std::string& headers)
{
    ++sequence_;
    send(method, body, headers);
    return await([&](const std::string& message) {
               return message.starts_with("SIP/2.0 ") && !message.starts_with("SIP/2.0 1") &&
                      textAfter(message, "CSeq: ", " ") == std::to_string(sequence_);
           })
        .value();
}

std::string HandMadePhone::invite(const std::string& offer, const std::string& answer,
                                  const std::string& headers)
{
    std::string response = request("INVITE", offer, headers);
    if (response.starts_with("SIP/2.0 200")) {
        calledTag_ = textAfter(response, "To: <sip:conference@127.0.0.1>", "\r");
        calledMediaPort_ = std::stoi(textAfter(response, "m=audio ", " "));
        send("ACK", answer, "");
    }
    return response;
}

bool HandMadePhone::awaits(const std::string& method, bool isDeaf)
{
    const std::optional<std::string> message =
        await([&](const std::string& text) { return text.starts_with(method + " "); });
    if (message && !isDeaf) {
        signals_.sendTo({signals_.ownAddress().host, static_cast<std::uint16_t>(calledPort_)},
                        "SIP/2.0 200 OK" + message->substr(message->find('\r')));
    }
    return message.has_value();
}

void HandMadePhone::speak(std::uint16_t number, std::span<const float> samples)
{
    media_.sendTo({media_.ownAddress().host, static_cast<std::uint16_t>(calledMediaPort_)},
                  aLawPacketOf(number, samples));
}

std::vector<std::string> HandMadePhone::takePackets()
{
    // RFC 5761 4.
    constexpr int firstControlType = 192;
    constexpr int lastControlType = 223;

    std::vector<std::string> packets;
    std::array<char, 4096> buffer{};
    while (const auto datagram = media_.receiveNow(buffer)) {
        const int type = static_cast<std::uint8_t>(datagram->bytes.at(1));
        if (type < firstControlType || type > lastControlType) {
            packets.emplace_back(datagram->bytes);
        }
    }
    return packets;
}

std::string encodeALaw(std::span<const float> samples)
{
    std::string bytes;
    for (const float sample : samples) {
        const unsigned size = std::min(static_cast<unsigned>(std::abs(sample) * 4096), 4095U);
        const auto segment = static_cast<unsigned>(std::bit_width(size >> 5));
        const unsigned step = (size >> std::max(segment, 1U)) & 15;
        bytes += static_cast<char>(((sample >= 0 ? 128 : 0) | segment << 4 | step) ^ 0x55);
    }
    return bytes;
}

std::vector<float> decodeALaw(std::string_view bytes)
{
    std::vector<float> samples;
    for (const char byte : bytes) {
        const int code = static_cast<std::uint8_t>(byte) ^ 0x55;
        const int segment = code >> 4 & 7;
        const int middle = 2 * (code & 15) + 1;
        const int size = segment == 0 ? middle : (middle + 32) << (segment - 1);
        samples.push_back(static_cast<float>(code >= 128 ? size : -size) / 4096);
    }
    return samples;
}

std::string aLawPacketOf(std::uint16_t number, std::span<const float> samples)
{
    return "\x80\x08" + bigEndian(number) + bigEndian(160U * number) + "ssrc" + encodeALaw(samples);
}

} // namespace scenesound::core::test
