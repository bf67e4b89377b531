#include "scenegraph/byte_order.h"
#include "services/cluster/gstreamer.h"
#include "services/cluster/network_clock.h"
#include "services/cluster/playout.h"

#include <cmath>
#include <cstdint>
#include <cstdlib>

/// An input is a row of datagrams, each after two bytes of its length. A receiver takes them, and
/// plays a block after each.
// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    using namespace scenesound::core;
    requireGStreamer();

    double now = 1.8e9; // The seeds are due then.
    TermsKeeper keeper(now - 1);
    Playout playout({});
    std::vector<float> block(480);

    std::string_view rest(reinterpret_cast<const char*>(data), size);
    while (rest.size() >= 2) {
        const std::string_view datagram =
            rest.substr(2, numberAt<std::uint16_t>(rest, 0, std::endian::big));
        rest.remove_prefix(2 + datagram.size());

        parseClockAnswer(datagram);
        if (const auto word = parseTermsPacket(datagram)) {
            keeper.answer(*word, now);
            if (parseTermsPacket(encodeTermsPacket(*word)) != word) {
                std::abort();
            }
        }
        if (auto packet = parseSoundPacket(datagram)) {
            playout.take(std::move(*packet), {}, now);
        }

        playout.render(block, HeardTime{now}, now);
        if (!std::ranges::all_of(block, [](float sample) { return std::isfinite(sample); })) {
            std::abort();
        }
        now += 0.005;
    }
    return 0;
}
