#include "tests/support/wave_file.h"

#include <cstring>
#include <stdexcept>

namespace scenesound::core::test {
namespace {

constexpr std::uint16_t floatFormat = 3;
constexpr std::uint16_t extensibleFormat = 0xFFFE;

template <typename Value>
void append(std::string& bytes, Value value)
{
    bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

template <typename Value>
Value valueAt(std::string_view bytes, std::size_t offset)
{
    Value value{};
    std::memcpy(&value, bytes.substr(offset, sizeof value).data(), sizeof value);
    return value;
}

} // namespace

std::string encodeWave(const std::vector<Signal>& channels,
                       std::optional<std::uint32_t> channelMask)
{
    const std::uint32_t formatSize = channelMask ? 40 : 16;
    const auto rate = static_cast<std::uint32_t>(channels.front().rate);
    const auto frameSize = static_cast<std::uint16_t>(channels.size() * sizeof(float));
    const auto dataSize = static_cast<std::uint32_t>(channels.front().samples.size() * frameSize);

    std::string bytes = "RIFF";
    append<std::uint32_t>(bytes, 20 + formatSize + dataSize);
    bytes += "WAVEfmt ";
    append(bytes, formatSize);
    append(bytes, channelMask ? extensibleFormat : floatFormat);
    append(bytes, static_cast<std::uint16_t>(channels.size()));
    append(bytes, rate);
    append<std::uint32_t>(bytes, rate * frameSize);
    append(bytes, frameSize);
    append<std::uint16_t>(bytes, 32);
    if (channelMask) {
        append<std::uint16_t>(bytes, 22);
        append<std::uint16_t>(bytes, 32);
        append(bytes, *channelMask);
        append<std::uint32_t>(bytes, floatFormat);
        bytes.append("\x00\x00\x10\x00\x80\x00\x00\xAA\x00\x38\x9B\x71", 12);
    }
    bytes += "data";
    append(bytes, dataSize);

    for (std::size_t frame = 0; frame < channels.front().samples.size(); ++frame) {
        for (const Signal& channel : channels) {
            append(bytes, channel.samples.at(frame));
        }
    }
    return bytes;
}

std::vector<Signal> decodeWave(std::string_view bytes)
{
    const std::size_t format = bytes.find("fmt ");
    const std::size_t data = bytes.find("data");
    if (format == std::string_view::npos || data == std::string_view::npos ||
        valueAt<std::uint16_t>(bytes, format + 22) != 32) {
        throw std::runtime_error("not a WAVE file of 32-bit samples");
    }

    const double rate = valueAt<std::uint32_t>(bytes, format + 12);
    std::vector<Signal> channels(valueAt<std::uint16_t>(bytes, format + 10), Signal{{}, rate});

    const std::string_view samples =
        bytes.substr(data + 8, valueAt<std::uint32_t>(bytes, data + 4));
    for (std::size_t index = 0; index < samples.size() / sizeof(float); ++index) {
        channels[index % channels.size()].samples.push_back(
            valueAt<float>(samples, index * sizeof(float)));
    }
    return channels;
}

std::uint32_t channelMaskOf(std::string_view bytes)
{
    const std::size_t format = bytes.find("fmt ");
    if (valueAt<std::uint16_t>(bytes, format + 8) == extensibleFormat) {
        return valueAt<std::uint32_t>(bytes, format + 28);
    }

    // In the plain header, which FFmpeg 7 writes where it can, two channels mean left and right.
    return valueAt<std::uint16_t>(bytes, format + 10) == 2 ? 0x3 : 0;
}

} // namespace scenesound::core::test
