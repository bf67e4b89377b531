#include "apps/viewer/file_watch.h"

#include <utility>

namespace scenesound::core::view {

void FileWatch::watch(const std::set<std::string>& files)
{
    known_.clear();
    isSettling_ = false;
    add(files);
}

void FileWatch::add(const std::set<std::string>& files)
{
    for (const std::string& file : files) {
        if (!known_.contains(file)) {
            known_[file] = stampOf(file);
        }
    }
}

bool FileWatch::hasNews()
{
    constexpr std::chrono::milliseconds interval{200};

    const auto now = std::chrono::steady_clock::now();
    if (now < nextLook_) {
        return false;
    }
    nextLook_ = now + interval;

    bool hasChanged = false;
    for (auto& [file, stamp] : known_) {
        const auto present = stampOf(file);
        hasChanged = std::exchange(stamp, present) != present || hasChanged;
    }
    return std::exchange(isSettling_, hasChanged) && !hasChanged;
}

FileWatch::Stamps::mapped_type FileWatch::stampOf(const std::string& file)
{
    std::error_code ignored;
    return {std::filesystem::last_write_time(file, ignored),
            std::filesystem::file_size(file, ignored)};
}

} // namespace scenesound::core::view
