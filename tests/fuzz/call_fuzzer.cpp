#include "renderer/media/ffmpeg_log.h"
#include "services/conference/call_receiver.h"

#include <fuzzer/FuzzedDataProvider.h>

#include <cmath>
#include <cstdlib>

namespace {

using namespace scenesound::core;

/// Mostly the one that would follow, and at times one with any numbers at all.
void changePacket(VoicePacket& packet, FuzzedDataProvider& input)
{
    if (input.ConsumeIntegral<std::uint8_t>() % 8 == 0) {
        packet.codec = &voiceCodecs()[input.ConsumeIntegral<std::uint8_t>() % voiceCodecs().size()];
        packet.source = input.ConsumeIntegral<std::uint8_t>() % 2U;
        packet.timestamp = input.ConsumeIntegral<std::uint32_t>();
    }
    const int step = input.ConsumeIntegralInRange(-8, 8);
    packet.sequence = static_cast<std::uint16_t>(packet.sequence + step);
    packet.timestamp +=
        static_cast<std::uint32_t>(step * input.ConsumeIntegral<std::uint8_t>() * 4);
    packet.payload = input.ConsumeBytes<std::uint8_t>(input.ConsumeIntegral<std::uint8_t>());
}

} // namespace

/// The input is the packets of a call, with the mixer's moves between them.
// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    constexpr int rate = 8000;
    constexpr int mostPackets = 200;

    silenceFfmpegLog();
    FuzzedDataProvider input(data, size);
    const auto clock = std::make_shared<MixClock>(Pacing::RealTime);
    CallReceiver receiver(rate, clock);
    const auto reader = receiver.clip()->openReader(0, Direction::Forwards);

    VoicePacket packet;
    packet.codec = &voiceCodecs().back();
    std::int64_t mixed = 0;
    for (int count = 0; count < mostPackets && input.remaining_bytes() > 0; ++count) {
        changePacket(packet, input);
        receiver.receive(packet);
        receiver.feed(0.02 * count);

        std::vector<float> block(input.ConsumeIntegral<std::uint8_t>());
        clock->advanceTo(static_cast<double>(mixed + std::ssize(block)) / rate);
        for (const float sample : reader->read(0, mixed, block)) {
            if (!(std::abs(sample) < 100)) {
                std::abort();
            }
        }
        mixed += std::ssize(block);
    }
    return 0;
}
