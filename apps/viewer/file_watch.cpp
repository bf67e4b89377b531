#include "apps/viewer/file_watch.h"

#include <utility>

namespace scenesound::core::view {

void FileWatch::watch(const std::set<std::string>& files)
{
    known_.clear();
    changed_.clear();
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

std::set<std::string> FileWatch::takeChanged()
{
    constexpr std::chrono::milliseconds interval{200};

    const auto now = std::chrono::steady_clock::now();
    if (now < nextLook_) {
        return {};
    }
    nextLook_ = now + interval;

    bool isSettled = true;
    for (auto& [file, stamp] : known_) {
        if (const auto present = stampOf(file); std::exchange(stamp, present) != present) {
            changed_.insert(file);
            isSettled = false;
        }
    }
    return isSettled ? std::exchange(changed_, {}) : std::set<std::string>();
}

FileWatch::Stamps::mapped_type FileWatch::stampOf(const std::string& file)
{
    std::error_code ignored;
    return {std::filesystem::last_write_time(file, ignored),
            std::filesystem::file_size(file, ignored)};
}

} // namespace scenesound::core::view
