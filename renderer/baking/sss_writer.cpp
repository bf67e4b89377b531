#include "renderer/baking/sss_writer.h"

namespace scenesound::core {
namespace {

/// So many frames of one mix fill a cache line.
constexpr std::size_t framesInTile = 16;

constexpr std::size_t bytesAtOnce = 1 << 19;

} // namespace

SssWriter::SssWriter(const std::filesystem::path& path, SssHeader header, std::uint64_t frames)
    : header_(std::move(header)), framesLeft_(frames),
      bytes_(header_.size() + frames * header_.frameSize()), file_(path),
      tile_(framesInTile * header_.orientations.size())
{
    file_.requireRoom(bytes_);
    const std::string start = header_.encode();
    file_.write({reinterpret_cast<const std::uint8_t*>(start.data()), start.size()});
}

void SssWriter::write(const Mixes& mixes, std::size_t first)
{
    const std::size_t frames = mixes.front().size() / 2;
    while (first < frames && framesLeft_ > 0) {
        const auto count = static_cast<std::size_t>(
            std::min<std::uint64_t>(std::min(framesInTile, frames - first), framesLeft_));
        writeTile(mixes, first, count);
        first += count;
        framesLeft_ -= count;

        if (unwritten_.size() >= bytesAtOnce || framesLeft_ == 0) {
            file_.write(unwritten_);
            unwritten_.clear();
        }
    }
    file_.startFlushing();
}

void SssWriter::writeTile(const Mixes& mixes, std::size_t first, std::size_t count)
{
    const std::size_t orientations = mixes.size();
    for (std::size_t orientation = 0; orientation < orientations; ++orientation) {
        const std::int16_t* samples = &mixes[orientation][2 * first];
        for (std::size_t frame = 0; frame < count; ++frame) {
            tile_[frame * orientations + orientation] =
                static_cast<std::uint16_t>(samples[2 * frame]) |
                static_cast<std::uint32_t>(samples[2 * frame + 1]) << 16U;
        }
    }

    // A frame has a row for each of those four bytes.
    const std::size_t start = unwritten_.size();
    unwritten_.resize(start + count * header_.frameSize());
    std::uint8_t* row = &unwritten_[start];
    for (std::size_t frame = 0; frame < count; ++frame) {
        const std::uint32_t* pairs = &tile_[frame * orientations];
        for (unsigned shift = 0; shift < 32; shift += 8, row += orientations) {
            for (std::size_t orientation = 0; orientation < orientations; ++orientation) {
                row[orientation] = static_cast<std::uint8_t>(pairs[orientation] >> shift);
            }
        }
    }
}

} // namespace scenesound::core
