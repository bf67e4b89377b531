#include "tests/server/offline_server.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    using namespace scenesound::core;

    test::OfflineServer server;
    server.scene = server.scratch.writeScene(R"(
        DEF View Viewpoint {} DEF Button TouchSensor {} DEF Words Text {}
        DEF Mover Transform { children DEF Bell Sound { source DEF Clip AudioClip {} } }
        ROUTE Button.touchTime TO Clip.startTime)");
    server.osc("/source/1/tone; /source/1/play");

    // The second client's sounds are carried, and the last packet finds sources at play.
    const std::string packet(data, data + size);
    for (const std::uint8_t host : {std::uint8_t{1}, std::uint8_t{2}, std::uint8_t{1}}) {
        server.deliver(ServerProtocol::Osc, packet, test::OfflineServer::peer(host));
        server.hearOnlyNumbers();
    }
    return 0;
}
