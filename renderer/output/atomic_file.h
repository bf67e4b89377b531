#pragma once

#include <cstdint>
#include <filesystem>
#include <span>

namespace scenesound::core {

/// A file that appears whole or not at all. It is written under another name beside its place, and
/// an earlier file stays as it is until `commit`. A device or a pipe is written to directly.
class AtomicFile {
public:
    /// Throws an Error that names the file and the cause, as do the other functions.
    explicit AtomicFile(std::filesystem::path path);
    AtomicFile(const AtomicFile&) = delete;
    AtomicFile& operator=(const AtomicFile&) = delete;
    ~AtomicFile();

    void write(std::span<const std::uint8_t> bytes);

    /// As `lseek`: negative if the file cannot seek.
    [[nodiscard]] std::int64_t seek(std::int64_t offset, int whence) const;

    void commit();

private:
    void openTemporary();
    [[noreturn]] void fail() const;

    std::filesystem::path shownPath_;
    std::filesystem::path target_;
    std::filesystem::path temporary_;
    int descriptor_ = -1;
};

} // namespace scenesound::core
