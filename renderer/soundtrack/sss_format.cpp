#include "renderer/soundtrack/sss_format.h"

#include "scenegraph/byte_order.h"
#include "scenegraph/diagnostics.h"

namespace scenesound::core {

SssHeader SssHeader::parse(std::string_view bytes)
{
    constexpr const char* cutShort = "it is cut short, within its header";

    SssHeader header;
    if (bytes.empty() || !magic.starts_with(bytes.substr(0, magic.size()))) {
        throw Error(bytes.empty() ? "it is empty"
                                  : "it is no soundtrack that scenesound has baked");
    }
    if (bytes.size() < header.size()) {
        throw Error(cutShort);
    }

    const auto count = numberAt<std::uint32_t>(bytes, 4, std::endian::little);
    const auto stated = numberAt<std::uint32_t>(bytes, 8, std::endian::little);
    if (stated != version) {
        throw Error("its format has the version " + std::to_string(stated) +
                    ", and this scenesound knows only version " + std::to_string(version));
    }
    if (count == 0 || count > mostOrientations) {
        throw Error("it claims " + std::to_string(count) + " orientations, and there can be 1 to " +
                    std::to_string(mostOrientations));
    }

    while (header.orientations.size() < count) {
        const std::size_t offset = header.size();
        if (bytes.size() < offset + 8) {
            throw Error(cutShort);
        }
        const auto azimuth = numberAt<float>(bytes, offset, std::endian::little);
        const auto elevation = numberAt<float>(bytes, offset + 4, std::endian::little);
        header.orientations.push_back({azimuth, elevation});
        if (!(std::abs(azimuth) <= 360 && std::abs(elevation) <= 90)) {
            throw Error("its orientation " + std::to_string(header.orientations.size()) +
                        " is no azimuth and elevation");
        }
    }
    return header;
}

std::string SssHeader::encode() const
{
    std::string bytes(magic);
    appendNumber(bytes, static_cast<std::uint32_t>(orientations.size()), std::endian::little);
    appendNumber(bytes, version, std::endian::little);
    for (const auto& [azimuth, elevation] : orientations) {
        appendNumber(bytes, azimuth, std::endian::little);
        appendNumber(bytes, elevation, std::endian::little);
    }
    return bytes;
}

} // namespace scenesound::core
