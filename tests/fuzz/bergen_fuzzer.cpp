#include "tests/server/offline_server.h"

#include <sstream>

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    using namespace scenesound::core;

    const std::string input(data, data + size);
    if (2 * samplesOfNetstreamPacket(input).size() > size) {
        std::abort();
    }

    // An engine takes far longer to start than an input to follow, so one serves for all. It is
    // started here, so that it ends before the tables of node types do.
    static const auto kept = [] {
        auto made = std::make_unique<test::OfflineServer>();
        made->hearOnlyNumbers();
        return made;
    }();
    test::OfflineServer& server = *kept;
    server.bergen("-1 reset; -1 gain 1; -1 listener position 0 0 0; -1 new tone 1");

    // Each line is a datagram, and an empty one lets time pass. The network is not allowed.
    std::istringstream lines(input);
    int stepsLeft = 8;
    for (std::string line; std::getline(lines, line);) {
        server.deliver(ServerProtocol::Bergen, line);
        if (line.empty() && stepsLeft-- > 0) {
            server.hearOnlyNumbers();
        }
    }
    server.hearOnlyNumbers();
    return 0;
}
