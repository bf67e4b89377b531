#pragma once

#include <cstdint>
#include <filesystem>
#include <span>

namespace scenesound::core {

/// A regular file that any thread may read anywhere. Every failure is an Error with the bare cause.
class StoredFile {
public:
    explicit StoredFile(const std::filesystem::path& path);
    StoredFile(const StoredFile&) = delete;
    StoredFile& operator=(const StoredFile&) = delete;
    virtual ~StoredFile();

    /// In bytes, when it was opened.
    [[nodiscard]] std::uint64_t size() const { return size_; }

    /// Fills all of the bytes.
    virtual void read(std::uint64_t offset, std::span<char> bytes) const;

    /// So many bytes, or as many as there are.
    [[nodiscard]] std::string readUpTo(std::uint64_t offset, std::size_t count) const;

private:
    int descriptor_ = -1;
    std::uint64_t size_ = 0;
};

} // namespace scenesound::core
