#pragma once

#include <filesystem>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

namespace scenesound::core {

/// A file of named arrays, open for reading. A failure is an Error with the bare cause.
class NetcdfFile {
public:
    struct Array {
        std::vector<std::size_t> shape;
        std::vector<float> values; ///< The last index runs fastest.
    };

    explicit NetcdfFile(const std::filesystem::path& file);
    NetcdfFile(const NetcdfFile&) = delete;
    NetcdfFile& operator=(const NetcdfFile&) = delete;
    ~NetcdfFile();

    /// Empty if there is none.
    [[nodiscard]] Array array(const char* name) const;

    /// Of an array, or with null of the file. Empty if there is none, or if it is no text.
    [[nodiscard]] std::string attribute(const char* arrayName, const char* name) const;

private:
    [[nodiscard]] std::optional<int> find(const char* arrayName) const;

    std::unique_lock<std::mutex> lock_; ///< The library is for one thread at a time.
    int file_ = 0;
};

} // namespace scenesound::core
