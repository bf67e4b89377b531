#include "renderer/soundtrack/stored_file.h"

#include "scenegraph/diagnostics.h"

#include <fcntl.h>
#include <unistd.h>

namespace scenesound::core {

StoredFile::StoredFile(const std::filesystem::path& path)
{
    std::error_code error;
    if (is_regular_file(path, error)) {
        size_ = file_size(path, error);
    } else if (!error) {
        throw Error("it is not a regular file");
    }
    if (error) {
        throw Error(error.message());
    }

    descriptor_ = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor_ < 0) {
        throw Error(std::generic_category().message(errno));
    }
    ::posix_fadvise(descriptor_, 0, 0, POSIX_FADV_SEQUENTIAL);
}

StoredFile::~StoredFile()
{
    ::close(descriptor_);
}

void StoredFile::read(std::uint64_t offset, std::span<char> bytes) const
{
    while (!bytes.empty()) {
        const ssize_t count =
            ::pread(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
        if (count > 0) {
            bytes = bytes.subspan(static_cast<std::size_t>(count));
            offset += static_cast<std::uint64_t>(count);
        } else if (count == 0) {
            throw Error("it has been cut short since it was opened");
        } else if (errno != EINTR) {
            throw Error(std::generic_category().message(errno));
        }
    }
}

std::string StoredFile::readUpTo(std::uint64_t offset, std::size_t count) const
{
    std::string bytes(std::min<std::uint64_t>(count, size_ - std::min(offset, size_)), '\0');
    read(offset, bytes);
    return bytes;
}

} // namespace scenesound::core
