#include "tests/support/background.h"
#include "tests/support/encodings.h"
#include "tests/support/studio.h"

#include <atomic>
#include <future>
#include <httplib.h>

namespace scenesound::core::test {

namespace {

/// Serves a directory on loopback for as long as it exists.
class WebServer {
public:
    WebServer(std::unique_ptr<httplib::Server> server, const std::string& scheme,
              const std::filesystem::path& directory)
        : server_(std::move(server))
    {
        server_->set_mount_point("/", directory.string());
        server_->set_pre_routing_handler([this](const httplib::Request&, httplib::Response&) {
            ++requests;
            return httplib::Server::HandlerResponse::Unhandled;
        });
        server_->Get("/moved", [](const httplib::Request& request, httplib::Response& response) {
            response.set_redirect(request.get_param_value("to"));
        });
        server_->Get("/silent.*",
                     [this](const httplib::Request&, httplib::Response&) { ended_.wait(); });

        address = scheme + "://127.0.0.1:" + std::to_string(server_->bind_to_any_port("127.0.0.1"));
        thread_ = std::jthread([this] { server_->listen_after_bind(); });
        while (!server_->is_running()) {
            std::this_thread::yield();
        }
    }

    WebServer(const WebServer&) = delete;
    WebServer& operator=(const WebServer&) = delete;

    ~WebServer()
    {
        end_.set_value();
        server_->stop();
    }

    std::string address;
    std::atomic<int> requests = 0;

private:
    std::unique_ptr<httplib::Server> server_;
    std::promise<void> end_;
    std::shared_future<void> ended_ = end_.get_future();
    std::jthread thread_;
};

class OnlineStudio : public Studio {
public:
    OnlineStudio()
    {
        site.writeWave("sounds/a hum.wav", {constant(0.25, 0.25)});
        settings.world.urls.allowsNetwork = true;
    }

    double gainOfUrl(const std::string& url) { return steadyGain(loopingSound(url, ambient)); }

    /// Of a scene on the server.
    double gainOfRemote(const std::string& body)
    {
        site.write("worlds/scene.wrl", zipped("#VRML V2.0 utf8\n" + body));
        return renderFile(server.address + "/moved?to=/worlds/scene.wrl", 0.1)[0].at(0.09) / 0.5;
    }

    ScratchDirectory site;
    WebServer server{std::make_unique<httplib::Server>(), "http", site.path()};
};

} // namespace

TEST_CASE_FIXTURE(OnlineStudio, "media is fetched once, and only if the network is allowed")
{
    const std::string sound = loopingSound(server.address + "/sounds/a hum.wav", ambient);
    CHECK(steadyGain(sound + sound) == 1);
    CHECK(server.requests == 1);

    settings.world.urls.allowsNetwork = false;
    CHECK(steadyGain(sound) == 0);
    CHECK(warnings == Containing{"it needs --allow-network"});
    CHECK(errorOf([&] { gainOfRemote(""); }) == Containing{"it needs --allow-network"});
    CHECK(server.requests == 1);
}

TEST_CASE_FIXTURE(OnlineStudio,
                  "the urls of a scene from the network start from where it has moved to")
{
    site.write("parts/hum.wrl",
               "#VRML V2.0 utf8\n" + loopingSound("..\\sounds\\a%20hum.wav", ambient));
    CHECK(gainOfRemote(
              R"(Inline { url "../parts/hum.wrl" } Inline { url "/parts/hum.wrl#View" })") == 1);
    CHECK(warnings.empty());
}

TEST_CASE_FIXTURE(OnlineStudio, "a scene from the network reads no local file")
{
    settings.world.urls.searchDirectories = {scratch.path()};
    const std::string local = (scratch / "steady.wav").string();
    for (const std::string& url :
         {local, "file://" + local, std::string("steady.wav"), "/moved?to=file://" + local}) {
        CAPTURE(url);
        CHECK(gainOfRemote(loopingSound(url, ambient)) == 0);
        CHECK(warnings == Containing{"cannot load"});
    }

    // Not even as a part of a local one, but for what that one gives it.
    site.write("player.wrl",
               "#VRML V2.0 utf8\nPROTO Player [ field MFString url \"steady.wav\" ] { Sound {" +
                   ambient + "source AudioClip { url IS url loop TRUE } } }");
    const std::string declaration =
        "EXTERNPROTO Player [ field MFString url ] \"" + server.address + "/player.wrl\"";
    CHECK(steadyGain(declaration + "Player {}") == 0);
    CHECK(steadyGain(declaration + R"(Player { url "steady.wav" })") == 1);
}

TEST_CASE_FIXTURE(OnlineStudio, "a file that the server lacks is looked for beside the scene")
{
    CHECK(gainOfUrl(server.address + "/gone/steady.wav") == 1);
    CHECK(gainOfUrl(server.address + "/gone/nothing.wav") == 0);
    CHECK(warnings == Containing{"the server answers with status 404"});
}

TEST_CASE_FIXTURE(OnlineStudio, "a server that keeps silent is given up, and not asked again" *
                                    doctest::test_suite("realtime"))
{
    settings.world.urls.networkTimeout = 0.5;
    CHECK(steadyGain(loopingSound(server.address + "/silent1", ambient) +
                     loopingSound(server.address + "/silent2", ambient) +
                     loopingSound(server.address + "/silent3", ambient)) == 0);
    CHECK(warnings == Containing{"silent2': the server has timed out (--network-timeout)"});
    CHECK(warnings == Containing{"silent3': its server has timed out twice"});
    CHECK(eventually([this] { return server.requests == 2; }));
}

TEST_CASE_FIXTURE(OnlineStudio, "a file beside the scene wins over a web page in its place")
{
    site.write("steady.wav", "<HTML>This domain is for sale");
    CHECK(gainOfUrl(server.address + "/steady.wav") == 1);
}

TEST_CASE_FIXTURE(OnlineStudio, "a script from the network cannot have a local node open a file")
{
    site.write("changer.wrl", R"(#VRML V2.0 utf8
        PROTO Changer [ eventOut MFString out ] { Script { eventOut MFString out IS out
            url "javascript: out = ['steady.wav', 'sounds/a hum.wav']" } })");
    CHECK(steadyGain("EXTERNPROTO Changer [ eventOut MFString out ] \"" + server.address +
                     "/changer.wrl\" DEF C Changer {}" + loopingSound("", ambient) +
                     "ROUTE C.out TO Clip.url") == 0.5);
}

TEST_CASE_FIXTURE(OnlineStudio, "a download may be no larger than a scene file")
{
    site.write("large.wav", std::string(2 << 20, ' '));
    settings.world.limits.fileMebibytes = 1;
    CHECK(gainOfUrl(server.address + "/large.wav") == 0);
    CHECK(warnings == Containing{"larger than the limit of 1 MiB"});
}

TEST_CASE_FIXTURE(OnlineStudio, "https needs a certificate that is trusted")
{
    const std::string certificate = scratch / "certificate.pem";
    const std::string key = scratch / "key.pem";
    const std::string command =
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test "
        "-addext subjectAltName=IP:127.0.0.1 -keyout '" +
        key + "' -out '" + certificate + "' 2>/dev/null";
    REQUIRE(std::system(command.c_str()) == 0);
    const WebServer secure(std::make_unique<httplib::SSLServer>(certificate.c_str(), key.c_str()),
                           "https", site.path());
    const std::string url = secure.address + "/sounds/a hum.wav";

    CHECK(gainOfUrl(url) == 0);
    CHECK(warnings == Containing{"certificate"});

    setenv("SSL_CERT_FILE", certificate.c_str(), 1);
    CHECK(gainOfUrl(url) == 0.5);
    unsetenv("SSL_CERT_FILE");
}

} // namespace scenesound::core::test
