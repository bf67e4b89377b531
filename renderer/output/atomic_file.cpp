#include "renderer/output/atomic_file.h"

#include "scenegraph/diagnostics.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <sys/resource.h>
#include <sys/statvfs.h>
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
    isDirect_ = exists && !S_ISREG(earlier.st_mode);
    if (isDirect_) {
        descriptor_ = ::open(target_.c_str(), O_WRONLY | O_CLOEXEC);
    } else if (!exists || ::access(target_.c_str(), W_OK) == 0) {
        openTemporary();
    }
    if (descriptor_ < 0) {
        fail();
    }
    if (exists && !isDirect_) {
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

void AtomicFile::requireRoom(std::uint64_t bytes) const
{
    const auto require = [&](std::uint64_t room, const std::string& limit) {
        if (!isDirect_ && bytes > room) {
            throw Error("cannot write " + inQuotes(shownPath_.native()) + ": it would take " +
                        toSizeText(bytes) + ", and " + limit + toSizeText(room));
        }
    };

    // Some file systems do not tell, and claim to have no blocks at all.
    if (struct statvfs disk{}; ::fstatvfs(descriptor_, &disk) == 0 && disk.f_blocks > 0) {
        require(std::uint64_t{disk.f_bavail} * disk.f_frsize, "the free space on its disk is ");
    }
    if (rlimit limit{}; ::getrlimit(RLIMIT_FSIZE, &limit) == 0) {
        require(limit.rlim_cur, "the limit on a file's size is ");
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

void AtomicFile::startFlushing() const
{
    ::sync_file_range(descriptor_, 0, 0, SYNC_FILE_RANGE_WRITE);
}

std::int64_t AtomicFile::seek(std::int64_t offset, int whence) const
{
    return ::lseek(descriptor_, offset, whence);
}

void AtomicFile::commit()
{
    // Some file systems only report a full disk when the data is flushed.
    if (!isDirect_ && ::fsync(descriptor_) != 0) {
        fail();
    }
    if (!isDirect_ && temporary_.empty()) {
        nameTemporary([link = linkToDescriptor()](const std::filesystem::path& name) {
            return ::linkat(AT_FDCWD, link.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0;
        });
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
    const std::filesystem::path directory = target_.has_parent_path() ? target_.parent_path() : ".";
    descriptor_ = ::open(directory.c_str(), O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666);
    if (descriptor_ >= 0 && ::access(linkToDescriptor().c_str(), F_OK) != 0) {
        ::close(std::exchange(descriptor_, -1));
    }

    if (descriptor_ < 0) {
        nameTemporary([this](const std::filesystem::path& name) {
            descriptor_ = ::open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
            return descriptor_ >= 0;
        });
    }
}

void AtomicFile::nameTemporary(const std::function<bool(const std::filesystem::path&)>& create)
{
    for (int attempt = 0; temporary_.empty(); ++attempt) {
        const std::filesystem::path name =
            target_.parent_path() /
            (".scenesound-" + std::to_string(::getpid()) + "-" + std::to_string(attempt) + ".part");
        if (create(name)) {
            temporary_ = name;
        } else if (errno != EEXIST) {
            fail();
        }
    }
}

std::string AtomicFile::linkToDescriptor() const
{
    return "/proc/self/fd/" + std::to_string(descriptor_);
}

void AtomicFile::fail() const
{
    const std::string cause = std::generic_category().message(errno);
    throw Error("cannot write " + inQuotes(shownPath_.native()) + ": " + cause);
}

} // namespace scenesound::core
