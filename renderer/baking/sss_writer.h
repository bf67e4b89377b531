#pragma once

#include "renderer/output/atomic_file.h"
#include "renderer/soundtrack/sss_format.h"

namespace scenesound::core {

/// Writes a baked soundtrack of a known length. Every failure is an Error.
class SssWriter {
public:
    /// For each orientation, as many frames of left and right in turn.
    using Mixes = std::vector<std::vector<std::int16_t>>;

    /// Throws unless the disk has room for all of it.
    SssWriter(const std::filesystem::path& path, SssHeader header, std::uint64_t frames);

    [[nodiscard]] const SssHeader& header() const { return header_; }
    [[nodiscard]] std::uint64_t framesLeft() const { return framesLeft_; }

    /// Of the whole file.
    [[nodiscard]] std::uint64_t bytes() const { return bytes_; }

    /// Takes the frames from `first` on, as far as the soundtrack goes.
    void write(const Mixes& mixes, std::size_t first);

    /// Only this makes the file appear.
    void finish() { file_.commit(); }

private:
    void writeTile(const Mixes& mixes, std::size_t first, std::size_t count);

    SssHeader header_;
    std::uint64_t framesLeft_;
    std::uint64_t bytes_;
    AtomicFile file_;
    std::vector<std::uint32_t> tile_; ///< Some frames, each with both samples of each orientation.
    std::vector<std::uint8_t> unwritten_;
};

} // namespace scenesound::core
