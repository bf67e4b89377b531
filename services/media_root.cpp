#include "services/media_root.h"

#include "scenegraph/diagnostics.h"

#include <algorithm>

namespace scenesound::core {

MediaRoot::MediaRoot(const std::filesystem::path& directory)
{
    std::error_code failure;
    path_ = canonical(directory, failure);
    if (failure || !is_directory(path_, failure)) {
        throw ArgumentError("--media-root takes a directory, and not " +
                            inQuotes(directory.string()));
    }
}

/// The refusal is the same for all that is not there, so it tells nothing of what lies outside.
std::filesystem::path MediaRoot::locate(std::string_view name) const
{
    std::error_code failure;
    std::filesystem::path file = canonical(path_ / name, failure);
    const bool liesWithin = std::ranges::mismatch(path_, file).in1 == path_.end();
    if (failure || !liesWithin || !is_regular_file(file, failure)) {
        throw Error("there is no such file within the media root (--media-root)");
    }
    return file;
}

} // namespace scenesound::core
