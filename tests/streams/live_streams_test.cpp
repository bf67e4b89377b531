#include "tests/support/background.h"
#include "tests/support/loopback.h"
#include "tests/support/paths.h"
#include "tests/support/studio.h"
#include "tests/support/wave_file.h"

#include <csignal>
#include <future>
#include <httplib.h>

namespace scenesound::core::test {

namespace {

/// It sends what an expression of the time t gives, at the pace of the wall clock.
std::string ffmpegSending(const std::string& expression, const std::string& output)
{
    return "ffmpeg -nostdin -v quiet -re -f lavfi -i 'aevalsrc=" + expression + ":s=44100' " +
           output + " >/dev/null";
}

std::string descriptionOf(int port, const std::string& codec = "L16/44100/1")
{
    return "v=0\r\no=- 0 0 IN IP4 127.0.0.1\r\ns=Test\r\nc=IN IP4 127.0.0.1\r\nt=0 0\r\nm=audio " +
           std::to_string(port) + " RTP/AVP 97\r\na=rtpmap:97 " + codec + "\r\n";
}

std::string rtpOutput(int port, const std::string& codec = "pcm_s16be")
{
    return "-c:a " + codec + " -f rtp -payload_type 97 'rtp://127.0.0.1:" + std::to_string(port) +
           "?localaddr=127.0.0.1'";
}

/// Renders a scene with one stream, which takes as long as the sound lasts.
class StreamListener : public Studio {
public:
    StreamListener()
    {
        settings.world.urls.allowsNetwork = true;
        settings.world.media.streamBuffer = 0.4;
    }

    void open(const std::string& url)
    {
        openScene("Sound { " + ambient + "source DEF Clip AudioClip { url \"" + url + "\" } }");
    }

    void openScene(const std::string& body)
    {
        engine_.emplace(scratch.writeScene(body), settings, diagnostics_);
    }

    void goOn(double duration)
    {
        for (const double end = now() + duration; now() < end;) {
            appendBlock(channels_, engine_->render());
        }
    }

    /// Returns whether the last tenth of a second has come to be so within half a minute.
    bool waitFor(const std::function<bool(const Signal&)>& isAwaited)
    {
        for (const double end = now() + 30; now() < end;) {
            goOn(0.1);
            if (isAwaited(last(0.1))) {
                return true;
            }
        }
        return false;
    }

    bool waitForSound()
    {
        return waitFor([](const Signal& heard) { return heard.peak() > 0.01; });
    }

    [[nodiscard]] double now() const { return channels_[0].duration(); }
    [[nodiscard]] Signal last(double duration) const
    {
        return channels_[0].between(now() - duration, now());
    }

    [[nodiscard]] std::string troubles()
    {
        engine_->world().media().reportTrouble(diagnostics_);
        return textOf(diagnostics_);
    }

private:
    Diagnostics diagnostics_;
    std::optional<Engine> engine_;
    std::vector<Signal> channels_ = std::vector<Signal>(1);
};

/// What was heard round an outage of 2 s, of a signal that rises by 0.02 a second.
struct Outage {
    double levelWithin = 1;
    double addedDelay = 1; ///< In seconds.
    std::string troubles;
};

Outage outageOf(StreamListener& listening, const BackgroundProcess& sender)
{
    const auto delay = [&] { return listening.now() - listening.last(0.1).peak() / 0.02; };
    Outage outage;
    if (listening.waitForSound()) {
        listening.goOn(0.5);
        const double delayBefore = delay();

        kill(sender.id(), SIGSTOP);
        listening.goOn(2);
        outage.levelWithin = listening.last(1.2).peak();
        kill(sender.id(), SIGCONT);

        listening.waitForSound();
        listening.goOn(1);
        outage.addedDelay = delay() - delayBefore;
    }
    outage.troubles = listening.troubles();
    return outage;
}

/// A server whose answers trickle in, as a radio station's do.
class TricklingServer {
public:
    TricklingServer(const std::string& bytes, const httplib::Headers& headers,
                    std::size_t bytesPerSecond)
    {
        server_.Get("/live", [=, this](const httplib::Request&, httplib::Response& response) {
            ++requests;
            response.headers = headers;
            response.set_chunked_content_provider(
                "audio/wav", [=](std::size_t sent, httplib::DataSink& sink) {
                    std::this_thread::sleep_for(std::chrono::milliseconds(50));
                    const std::string_view piece =
                        std::string_view(bytes).substr(sent, bytesPerSecond / 20);
                    if (piece.empty()) {
                        sink.done();
                    }
                    return piece.empty() || sink.write(piece.data(), piece.size());
                });
        });
        url = "http://127.0.0.1:" + std::to_string(server_.bind_to_any_port("127.0.0.1")) + "/live";
        thread_ = std::jthread([this] { server_.listen_after_bind(); });
        eventually([this] { return server_.is_running(); });
    }

    TricklingServer(const TricklingServer&) = delete;
    TricklingServer& operator=(const TricklingServer&) = delete;
    ~TricklingServer() { server_.stop(); }

    std::string url;
    std::atomic<int> requests = 0;

private:
    httplib::Server server_;
    std::jthread thread_;
};

} // namespace

TEST_CASE("while ffmpeg is stopped for 2 s there is silence, and then its stream is back in time" *
          doctest::test_suite("realtime"))
{
    const std::string rise = "0.1+0.02*t";
    auto byRtp = std::async(std::launch::async, [&] {
        const int port = reservePorts();
        StreamListener listening;
        listening.open(listening.scratch.write("live.sdp", descriptionOf(port)));
        return outageOf(listening, BackgroundProcess(ffmpegSending(rise, rtpOutput(port))));
    });

    const int port = reservePorts();
    const std::string url = "http://127.0.0.1:" + std::to_string(port) + "/live";
    const BackgroundProcess sender(ffmpegSending(rise, "-f wav -listen 1 " + url));
    REQUIRE(eventually([&] { return isBoundToLoopback("tcp", port); }));
    StreamListener listening;
    listening.open(url);

    for (const Outage& outage : {outageOf(listening, sender), byRtp.get()}) {
        CHECK(outage.levelWithin == 0);
        CHECK(outage.addedDelay == Near{0, 0.25});
        CHECK(outage.troubles == Containing{"the stream '"});
    }
}

TEST_CASE("a stream is taken up again from a sender that has started anew" *
          doctest::test_suite("realtime"))
{
    struct Case {
        std::string url;
        int serverPort;
        std::function<std::string(const std::string& frequency)> command;
    };
    const auto tone = [](const std::string& frequency) {
        return "0.5*sin(2*PI*" + frequency + "*t)";
    };

    ScratchDirectory scratch;
    const int rtpPort = reservePorts();
    const int httpPort = reservePorts();
    const int rtspPort = reservePorts();
    const std::string httpUrl = "http://127.0.0.1:" + std::to_string(httpPort) + "/live";
    const std::vector<Case> cases{
        {scratch.write("live.sdp", "SDP:\n" + descriptionOf(rtpPort, "G722/8000")), 0,
         [&](const std::string& frequency) {
             return ffmpegSending(tone(frequency), "-ar 16000 " + rtpOutput(rtpPort, "g722"));
         }},
        {httpUrl, httpPort,
         [&](const std::string& frequency) {
             return ffmpegSending(tone(frequency), "-b:a 192k -f mp3 -listen 1 " + httpUrl);
         }},
        {"rtsp://127.0.0.1:" + std::to_string(rtspPort) + "/live", rtspPort,
         [&](const std::string& frequency) {
             return quotedProgram("rtsp-server") + " " + std::to_string(rtspPort) +
                    " '( audiotestsrc is-live=true volume=0.5 freq=" + frequency +
                    " ! audio/x-raw,rate=48000,channels=1 ! audioconvert ! rtpL16pay name=pay0 "
                    "pt=96 )'";
         }}};

    std::vector<std::future<std::vector<Signal>>> results;
    results.reserve(cases.size());
    for (const Case& tried : cases) {
        results.push_back(std::async(std::launch::async, [&tried] {
            StreamListener listening;
            std::vector<Signal> heard;
            for (const std::string frequency : {"500", "1000"}) {
                const BackgroundProcess sender(tried.command(frequency));
                if (heard.empty()) {
                    eventually([&] {
                        return tried.serverPort == 0 || isBoundToLoopback("tcp", tried.serverPort);
                    });
                    listening.open(tried.url);
                }
                listening.waitFor([&](const Signal& part) {
                    return part.amplitudeAt(std::stod(frequency)) == gainOf(0.5, 0.5);
                });
                heard.push_back(listening.last(0.1));
                kill(sender.id(), SIGKILL);
                listening.goOn(0.7);
            }
            return heard;
        }));
    }

    for (std::size_t index = 0; index < cases.size(); ++index) {
        CAPTURE(cases[index].url);
        const std::vector<Signal> heard = results[index].get();
        CHECK(heard[0].amplitudeAt(500) == gainOf(0.5, 0.5));
        CHECK(heard[1].amplitudeAt(1000) == gainOf(0.5, 0.5));
    }
}

TEST_CASE_FIXTURE(Studio,
                  "a stream is placed as any clip is, and shared, but has no pitch of its own" *
                      doctest::test_suite("threaded realtime"))
{
    const int port = reservePorts();

    // Its description is as untidy as an editor may leave it.
    scratch.write("live.sdp", "\xEF\xBB\xBFv=0 \rc=IN IP4 127.0.0.1\t\rm=audio " +
                                  std::to_string(port) +
                                  " RTP/AVP 97 \r\ra=rtpmap:97 L16/44100/2 ");
    const BackgroundProcess sender(
        ffmpegSending("0.25*sin(2*PI*400*t)|0.25*sin(2*PI*1000*t)", rtpOutput(port)));
    StreamListener listening;

    // Their amplitudes add up only if they are in step.
    listening.openScene("Sound {" + ambient + "source AudioClip { url \"" +
                        (scratch / "live.sdp").string() + "\" pitch 2 } } Sound {" + ambient +
                        "intensity 0.25 source AudioClip { url \"" +
                        (scratch / "./live.sdp").string() + "\" loop TRUE } }");
    CHECK(isBoundToLoopback("udp", port));

    const Near eachChannel = gainOf(1.25 * 0.25 / std::sqrt(2), 0.1);
    CHECK(listening.waitFor([&](const Signal& heard) {
        return heard.amplitudeAt(400) == eachChannel && heard.amplitudeAt(1000) == eachChannel;
    }));
}

TEST_CASE_FIXTURE(Studio, "a server's headers tell a broadcast from a file that is slow to come" *
                              doctest::test_suite("realtime"))
{
    const std::string wave = encodeWave({constant(0.5, 1.5, 8000)});
    settings.world.urls.allowsNetwork = true;

    // A file is heard from its first sample, and a broadcast only once its buffer has filled.
    const TricklingServer file(wave, {{"ETag", "1"}}, 32000);
    CHECK(render(loopingSound(file.url, ambient), 0.1).at(0.09) == Near{0.5});
    CHECK(file.requests == 1);

    const TricklingServer station(encodeWave({constant(0.5, 60, 8000)}), {{"icy-name", "Test"}},
                                  64000);
    CHECK(render(loopingSound(station.url, ambient), 0.1).peak() == 0);
    CHECK(warnings.empty());

    render("Sound { source MovieTexture { url \"" + station.url + "\" } }", 0.1);
    CHECK(warnings == Containing{"it is a live stream, which only an AudioClip can play"});
}

TEST_CASE_FIXTURE(Studio,
                  "a stream that cannot be had is named with its cause, and the next url plays")
{
    const auto causeOf = [&](const std::string& url) {
        CHECK(steadyGain("Sound {" + ambient + "source AudioClip { loop TRUE url [\"" + url +
                         "\" \"steady.wav\"] } }") == 1);
        return warnings;
    };
    const std::string rtsp = "rtsp://127.0.0.1:" + std::to_string(reservePorts()) + "/live";
    const int port = reservePorts();
    scratch.write("live.sdp", descriptionOf(port));
    scratch.write("empty.sdp", "v=0\n");
    scratch.write("odd.sdp", descriptionOf(port, "NONSENSE/8000"));

    CHECK(causeOf("live.sdp") == Containing{"it needs --allow-network"});
    CHECK(causeOf(rtsp) == Containing{"it needs --allow-network"});

    settings.world.urls.allowsNetwork = true;
    CHECK(causeOf(rtsp) == Containing{"Connection refused"});
    CHECK(causeOf("empty.sdp") == Containing{"it describes no stream of sound"});
    CHECK(causeOf("odd.sdp") == Containing{"there is no decoder for its codec"});
    CHECK(causeOf("rtp://127.0.0.1:" + std::to_string(port)) ==
          Containing{"named by its SDP file"});

    const LoopbackSocket other(LoopbackSocket::Kind::Datagrams);
    scratch.write("taken.sdp", descriptionOf(other.port()));
    CHECK(causeOf("taken.sdp") == Containing{"another program may have it"});

    // Nor can a broadcast lead FFmpeg on to anything else.
    const TricklingServer playlist("#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n" +
                                       (scratch / "steady.wav").string() + "\n",
                                   {{"icy-name", "Test"}}, 4000);
    CHECK(causeOf(playlist.url) == Containing{"it is no stream of sound"});
}

} // namespace scenesound::core::test
