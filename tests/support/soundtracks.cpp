#include "tests/support/soundtracks.h"

#include "tests/support/formulas.h"
#include "tests/support/loopback.h"

#include <cstring>

namespace scenesound::core::test {

SssFile SssFile::decode(std::string_view bytes)
{
    std::uint32_t count = 0;
    std::memcpy(&count, &bytes[4], 4);
    REQUIRE(bytes.substr(0, 4) == "SSSB");
    REQUIRE(bytes.substr(8, 4) == littleEndian(std::uint32_t{1}));

    const std::size_t row = count;
    const std::string_view frames = bytes.substr(12 + 8 * row);
    REQUIRE(frames.size() % (4 * row) == 0);

    SssFile file;
    for (std::size_t index = 0; index < row; ++index) {
        Mix& mix = file.mixes.emplace_back();
        std::memcpy(&mix.azimuth, &bytes[12 + 8 * index], 4);
        std::memcpy(&mix.elevation, &bytes[16 + 8 * index], 4);
        mix.ears.assign(2, Signal{{}, 44100});
        for (std::size_t low = index; low < frames.size(); low += 2 * row) {
            const int sample = static_cast<unsigned char>(frames[low]) +
                               256 * static_cast<signed char>(frames[low + row]);
            mix.ears[low / (2 * row) % 2].samples.push_back(static_cast<float>(sample) / 32768);
        }
    }
    return file;
}

SssFile SssFile::steady(double level, double duration)
{
    SssFile file;
    for (const float azimuth : {0.0F, 90.0F, 180.0F, -90.0F}) {
        const double value = level * static_cast<double>(file.mixes.size() + 1);
        file.mixes.push_back(
            {azimuth, 0, {constant(value, duration, 44100), constant(-value, duration, 44100)}});
    }
    return file;
}

std::string SssFile::encode() const
{
    std::string bytes = "SSSB";
    bytes += littleEndian(static_cast<std::uint32_t>(mixes.size()));
    bytes += littleEndian(std::uint32_t{1});
    for (const Mix& mix : mixes) {
        bytes += littleEndian(mix.azimuth) + littleEndian(mix.elevation);
    }
    for (std::size_t frame = 0; frame < mixes[0].ears[0].samples.size(); ++frame) {
        for (std::size_t part = 0; part < 4; ++part) {
            for (const Mix& mix : mixes) {
                const long sample = std::lround(32768 * mix.ears[part / 2].samples[frame]);
                bytes += static_cast<char>(part % 2 == 0 ? sample & 255 : sample >> 8);
            }
        }
    }
    return bytes;
}

HeadStudio::HeadStudio()
{
    settings.mix.layout = StereoOutput();
    settings.mix.format.rate = 44100;
}

void HeadStudio::moveHead(std::string_view rows, TrackerSettings tracker)
{
    tracker.address = scratch.write("poses.csv", rows);
    settings.track(tracker);
}

Playlist& HeadStudio::load(const std::vector<std::string>& names)
{
    std::vector<std::filesystem::path> files;
    files.reserve(names.size());
    for (const std::string& name : names) {
        files.push_back(scratch / name);
    }
    settings.mix.playlist = Playlist::open(files);
    return *settings.mix.playlist;
}

std::vector<Signal> HeadStudio::renderAlone(std::optional<double> duration)
{
    return renderFile({}, duration);
}

void HeadStudio::writeField(const Vector3& direction, unsigned order, const Signal& signal)
{
    std::vector<Signal> channels;
    for (unsigned index = 0; index < (order + 1) * (order + 1); ++index) {
        const auto gain = static_cast<float>(formula::harmonic(index, direction));
        for (float& sample : channels.emplace_back(signal).samples) {
            sample *= gain;
        }
    }
    scratch.writeWave("field.wav", channels);
}

} // namespace scenesound::core::test
