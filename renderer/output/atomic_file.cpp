#include "renderer/output/atomic_file.h"

#include "scenegraph/diagnostics.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

namespace scenesound::core {

AtomicFile::AtomicFile(std::filesystem::path path) : shownPath_(std::move(path))
{
    // A symbolic link stays one: it is the file behind it that is replaced.
    std::error_code error;
    target_ = weakly_canonical(shownPath_, error);
    if (error) {
        target_ = shownPath_;
    }

    struct stat earlier {};
    const bool exists = ::stat(target_.c_str(), &earlier) == 0;
    if (exists && !S_ISREG(earlier.st_mode)) {
        descriptor_ = ::open(target_.c_str(), O_WRONLY | O_CLOEXEC);
    } else if (!exists || ::access(target_.c_str(), W_OK) == 0) {
        openTemporary();
    }
    if (descriptor_ < 0) {
        fail();
    }
    if (exists && !temporary_.empty()) {
        ::fchmod(descriptor_, earlier.st_mode & 0777);
    }
}

AtomicFile::~AtomicFile()
{
    if (descriptor_ >= 0) {
        ::close(descriptor_);
    }
    if (!temporary_.empty()) {
        ::unlink(temporary_.c_str());
    }
}

void AtomicFile::write(std::span<const std::uint8_t> bytes)
{
    while (!bytes.empty()) {
        const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
        if (written >= 0) {
            bytes = bytes.subspan(static_cast<std::size_t>(written));
        } else if (errno != EINTR) {
            fail();
        }
    }
}

std::int64_t AtomicFile::seek(std::int64_t offset, int whence) const
{
    return ::lseek(descriptor_, offset, whence);
}

void AtomicFile::commit()
{
    // Some file systems only report a full disk when the data is flushed.
    if (!temporary_.empty() && ::fsync(descriptor_) != 0) {
        fail();
    }
    if (::close(std::exchange(descriptor_, -1)) != 0) {
        fail();
    }
    if (!temporary_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) {
        fail();
    }
    temporary_.clear();
}

void AtomicFile::openTemporary()
{
    for (int attempt = 0;; ++attempt) {
        const std::filesystem::path name =
            target_.parent_path() /
            (".scenesound-" + std::to_string(::getpid()) + "-" + std::to_string(attempt) + ".part");
        descriptor_ = ::open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor_ >= 0) {
            temporary_ = name;
        }
        if (descriptor_ >= 0 || errno != EEXIST) {
            return;
        }
    }
}

void AtomicFile::fail() const
{
    const std::string cause = std::generic_category().message(errno);
    throw Error("cannot write " + inQuotes(shownPath_.native()) + ": " + cause);
}

} // namespace scenesound::core
