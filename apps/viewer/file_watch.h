#pragma once

#include <chrono>
#include <filesystem>
#include <map>
#include <set>

namespace scenesound::core::view {

/// Notices when files are saved. It asks the file system now and then, which also works over a
/// network, and with editors that put a new file in the place of the old.
class FileWatch {
public:
    /// From now on, these and no others. What is no local file never changes.
    void watch(const std::set<std::string>& files);

    /// These too, unless they are watched already.
    void add(const std::set<std::string>& files);

    /// Those that have changed, once all have been left alone for a moment.
    std::set<std::string> takeChanged();

private:
    using Stamps =
        std::map<std::string, std::pair<std::filesystem::file_time_type, std::uintmax_t>>;

    static Stamps::mapped_type stampOf(const std::string& file);

    Stamps known_;
    std::set<std::string> changed_;
    std::chrono::steady_clock::time_point nextLook_;
};

} // namespace scenesound::core::view
