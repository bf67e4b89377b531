#pragma once

#include <filesystem>

namespace scenesound::core {

/// The directory that a service's files are confined to.
class MediaRoot {
public:
    /// Throws an ArgumentError unless it is a directory.
    explicit MediaRoot(const std::filesystem::path& directory);

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

    /// A regular file within it, with every link followed. The name counts from the root, unless it
    /// is absolute. Throws an Error with the bare cause.
    [[nodiscard]] std::filesystem::path locate(std::string_view name) const;

private:
    std::filesystem::path path_;
};

} // namespace scenesound::core
