#include "renderer/tracking/tracker_datagrams.h"
#include "renderer/tracking/vrpn_reader.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    using namespace scenesound::core;

    HeadTracker tracker({}, [](std::string_view name) { return name.size() % 2 == 0; });
    const auto checkPose = [&tracker] {
        const HeadPose pose = tracker.poseAt(0);
        if (!pose.position.allFinite() || !pose.orientation.coeffs().allFinite()) {
            std::abort();
        }
    };

    const std::string input(data, data + size);
    readOpentrackPacket(input, tracker);
    checkPose();
    AdmOscReader(tracker).read(input);
    checkPose();

    // A stream may be cut anywhere.
    try {
        VrpnReader reader("Head", 0, tracker);
        const std::size_t piece = 1 + size % 61;
        for (std::size_t first = 0; first < size; first += piece) {
            reader.read(std::string_view(input).substr(first, piece));
        }
    } catch (const Error&) {
        // That is how it gives up a connection.
    }
    checkPose();
    return 0;
}
