#pragma once

#include "tests/support/signal.h"

#include <filesystem>
#include <string>

namespace scenesound::core::test {

/// A new, empty directory that is removed with all that it holds.
class ScratchDirectory {
public:
    ScratchDirectory();
    ScratchDirectory(const ScratchDirectory&) = delete;
    ScratchDirectory& operator=(const ScratchDirectory&) = delete;
    ~ScratchDirectory();

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    [[nodiscard]] std::filesystem::path operator/(std::string_view name) const
    {
        return path_ / name;
    }

    std::filesystem::path write(std::string_view name, std::string_view bytes);
    std::filesystem::path writeWave(std::string_view name, const std::vector<Signal>& channels);

    /// Writes "scene.wrl": VRML97's header and then `body`, which so starts on line 2.
    std::filesystem::path writeScene(std::string_view body);

private:
    std::filesystem::path path_;
};

std::string readFile(const std::filesystem::path& file);

} // namespace scenesound::core::test
