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

    // Each line is a datagram, and an empty one lets time pass. The network is not allowed.
    test::OfflineServer server;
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
