#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <span>
#include <string>

namespace scenesound::core {

/// A file that appears whole or not at all. It is written without a name, so that not even a
/// process that is killed leaves a part, or else under another name beside its place. An earlier
/// file stays as it is until `commit`. A device or a pipe is written to directly.
class AtomicFile {
public:
    /// Throws an Error that names the file and the cause, as do the other functions.
    explicit AtomicFile(std::filesystem::path path);
    AtomicFile(const AtomicFile&) = delete;
    AtomicFile& operator=(const AtomicFile&) = delete;
    ~AtomicFile();

    /// Throws unless so many bytes can be written.
    void requireRoom(std::uint64_t bytes) const;

    void write(std::span<const std::uint8_t> bytes);

    /// Has the disk start on what is written so far, which leaves `commit` less to wait for.
    void startFlushing() const;

    /// As `lseek`: negative if the file cannot seek.
    [[nodiscard]] std::int64_t seek(std::int64_t offset, int whence) const;

    void commit();

private:
    void openTemporary();

    /// Tries names beside the target, until the action does not find the name taken.
    void nameTemporary(const std::function<bool(const std::filesystem::path&)>& create);

    [[nodiscard]] std::string linkToDescriptor() const;
    [[noreturn]] void fail() const;

    std::filesystem::path shownPath_;
    std::filesystem::path target_;
    std::filesystem::path temporary_;
    int descriptor_ = -1;
    bool isDirect_ = false;
};

} // namespace scenesound::core
