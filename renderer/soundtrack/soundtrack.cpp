#include "renderer/soundtrack/soundtrack.h"

#include "renderer/media/ffmpeg_decoder.h"
#include "renderer/spatial/harmonics.h"
#include "scenegraph/byte_order.h"
#include "scenegraph/text.h"

namespace scenesound::core {
namespace {

Soundtrack openMixes(const std::filesystem::path& path, std::shared_ptr<const StoredFile> file)
{
    const SssHeader header = SssHeader::parse(file->readUpTo(0, SssHeader::longest));
    const std::uint64_t bytes = file->size() - header.size();
    const auto frames = static_cast<std::int64_t>(bytes / header.frameSize());
    if (frames == 0 || bytes % header.frameSize() != 0) {
        throw Error("it is cut short, after " +
                    toText(static_cast<double>(frames) / SssHeader::rate) + " s");
    }
    return {path, SssHeader::rate, frames,
            BinauralMixes{header, OrientationTable(header.orientations), std::move(file)}};
}

/// Whether the last page is whole, and is marked as the last (RFC 3533).
bool hasLastOggPage(const StoredFile& file)
{
    constexpr std::size_t longestPage = 65307;
    constexpr std::size_t pageHeaderSize = 27;
    constexpr unsigned isLastFlag = 4;

    const std::string tail =
        file.readUpTo(file.size() - std::min<std::uint64_t>(file.size(), longestPage), longestPage);
    const auto byteAt = [&tail](std::size_t index) -> std::size_t {
        return index < tail.size() ? static_cast<unsigned char>(tail[index]) : 0;
    };
    for (std::size_t page = tail.find("OggS"); page < tail.size();
         page = tail.find("OggS", page + 1)) {
        const std::size_t segments = byteAt(page + pageHeaderSize - 1);
        std::size_t end = page + pageHeaderSize + segments;
        for (std::size_t segment = 0; segment < segments; ++segment) {
            end += byteAt(page + pageHeaderSize + segment);
        }
        if (end == tail.size() && (byteAt(page + 5) & isLastFlag) != 0) {
            return true;
        }
    }
    return false;
}

/// FFmpeg takes a WAVE or an Ogg file for as long as what is left of it.
bool lacksItsEnd(const StoredFile& file)
{
    constexpr std::uint32_t unknownSize = 0xFFFFFFFF;

    const std::string start = file.readUpTo(0, 28);
    if (start.size() < 28) {
        return false;
    }
    if (start.starts_with("RIFF")) {
        const auto stated = numberAt<std::uint32_t>(start, 4, std::endian::little);
        return stated != unknownSize && stated > file.size() - 8;
    }
    if (start.starts_with("RF64")) {
        return numberAt<std::uint64_t>(start, 20, std::endian::little) > file.size() - 8;
    }
    return start.starts_with("OggS") && !hasLastOggPage(file);
}

Soundtrack openField(const std::filesystem::path& path, const StoredFile& file)
{
    if (lacksItsEnd(file)) {
        throw Error("it is cut short");
    }

    FfmpegDecoder decoder({path, nullptr, path.string()}, MediaKind::Audio);
    const ClipFormat format = decoder.format();
    const std::size_t channels = format.channels.size();
    const std::size_t order = degreeOf(channels - 1);
    if (channels != harmonicCount(order) || order < 1 || order > highestStoredOrder) {
        throw Error("it has " + std::to_string(channels) +
                    (channels == 1 ? " channel" : " channels") +
                    ", and an ambisonic one has 4, 9, 16, 25 or 36");
    }

    // These two state their length, though Opus counts the frames that its decoder skips.
    const std::string magic = file.readUpTo(0, 4);
    const std::int64_t slack = magic == "OggS" ? 480 : 1;
    const std::int64_t frames = decoder.measureFrames();
    if (frames == 0 || (isOneOf(magic, {"fLaC", "OggS"}) && frames + slack < format.frames)) {
        throw Error("it is cut short or damaged, and holds only " +
                    toText(static_cast<double>(frames) / format.rate) + " s");
    }
    return {path, format.rate, frames, StoredField{order}};
}

} // namespace

Soundtrack Soundtrack::open(const std::filesystem::path& path)
{
    try {
        const auto file = std::make_shared<const StoredFile>(path);
        const bool hasMixes = file->readUpTo(0, SssHeader::magic.size()) == SssHeader::magic ||
                              lowerCase(path.extension().string()) == ".sss";
        return hasMixes ? openMixes(path, file) : openField(path, *file);
    } catch (const Error& error) {
        throw Error({path.native()}, std::string("cannot play the soundtrack: ") + error.what());
    }
}

} // namespace scenesound::core
