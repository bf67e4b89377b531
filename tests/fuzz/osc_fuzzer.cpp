#include "tests/server/offline_server.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    using namespace scenesound::core;

    // An engine takes far longer to start than an input to follow, so one serves for all. It is
    // started here, so that it ends before the tables of node types do.
    static const auto kept = [] {
        auto made = std::make_unique<test::OfflineServer>();
        made->scene = made->scratch.writeScene(R"(
            DEF View Viewpoint {} DEF Button TouchSensor {} DEF Words Text {}
            DEF Mover Transform { children DEF Bell Sound { source DEF Clip AudioClip {} } }
            ROUTE Button.touchTime TO Clip.startTime)");
        made->settings.clientTimeout = 0.1;
        made->hearOnlyNumbers();
        return made;
    }();
    test::OfflineServer& server = *kept;
    server.osc("/reset", test::OfflineServer::peer(2));
    server.osc("/reset; /source/1/tone; /source/1/play");

    // The second client's sounds are carried, and the last packet finds sources at play.
    const std::string packet(data, data + size);
    for (const std::uint8_t host : {std::uint8_t{1}, std::uint8_t{2}, std::uint8_t{1}}) {
        server.deliver(ServerProtocol::Osc, packet, test::OfflineServer::peer(host));
        server.hearOnlyNumbers();
    }
    return 0;
}
