#include "scenegraph/file_finder.h"

#include "scenegraph/parsers/text_encoding.h"
#include "scenegraph/text.h"
#include "scenegraph/url.h"

#include <unicode/bytestream.h>
#include <unicode/normalizer2.h>

#include <algorithm>
#include <optional>
#include <vector>

namespace scenesound::core {
namespace {

namespace fs = std::filesystem;

/// The same for names that differ only in case, in their escapes, or in how their accents are
/// encoded: in Latin-1, in UTF-8, or as macOS does, as characters of their own.
std::string folded(const std::string& name)
{
    const std::string text = toUtf8(decodePercentSigns(name));
    std::string result;
    icu::StringByteSink<std::string> sink(&result);
    UErrorCode status = U_ZERO_ERROR;
    if (const auto* folding = icu::Normalizer2::getNFKCCasefoldInstance(status)) {
        folding->normalizeUTF8(0, text, sink, nullptr, status);
    }
    return status <= U_ZERO_ERROR ? result : lowerCase(text);
}

/// Of several that fit, the first in alphabetical order, so that the choice repeats.
std::optional<fs::path> findEntry(const fs::path& directory, const fs::path& name)
{
    std::error_code error;
    if (fs::exists(directory / name, error)) {
        return directory / name;
    }

    const std::string wanted = folded(name.string());
    std::optional<fs::path> found;
    for (fs::directory_iterator entry(directory.empty() ? "." : directory, error), end;
         !error && entry != end; entry.increment(error)) {
        const fs::path candidate = directory / entry->path().filename();
        if (folded(candidate.filename().string()) == wanted && (!found || candidate < *found)) {
            found = candidate;
        }
    }
    return found;
}

/// The ways to read a path, the most literal first. A name may itself hold a '%' or a '#'.
std::vector<fs::path> readingsOf(std::string_view path)
{
    std::vector<fs::path> readings;
    const std::string_view bare = path.substr(0, path.find_first_of("#?"));
    for (std::string reading : {std::string(path), std::string(path.substr(0, path.rfind('#'))),
                                std::string(bare), decodePercentSigns(bare)}) {
        std::ranges::replace(reading, '\\', '/');
        if (!reading.empty() && reading.find('\0') == std::string::npos &&
            std::ranges::find(readings, fs::path(reading)) == readings.end()) {
            readings.emplace_back(reading);
        }
    }
    return readings;
}

class Search {
public:
    [[nodiscard]] fs::path result() const
    {
        if (!found_) {
            throw NotFound(hasMetOther_ ? "not a regular file" : "file not found");
        }

        // Without "..", unless a link on the way gives that another meaning.
        std::error_code ignored;
        const fs::path plain = found_->lexically_normal();
        return fs::equivalent(plain, *found_, ignored) ? plain : *found_;
    }

    void tryIn(const fs::path& directory, const fs::path& path)
    {
        if (found_) {
            return;
        }

        std::optional<fs::path> place = directory;
        for (auto part = path.begin(); place && part != path.end(); ++part) {
            place = findEntry(*place, *part);
        }

        std::error_code ignored;
        if (place && fs::is_regular_file(*place, ignored)) {
            found_ = place;
        } else if (place) {
            hasMetOther_ = true;
        }
    }

    /// Takes the directory and each above it for the root of a web site.
    void tryUpwards(const fs::path& directory, const fs::path& path)
    {
        std::error_code ignored;
        fs::path root = fs::absolute(directory / "", ignored).lexically_normal();
        for (; root.has_relative_path(); root = root.parent_path()) {
            tryIn(root, path.relative_path());
        }
    }

    /// For a path that was right elsewhere: "a/b/c.wav", then "b/c.wav", then "c.wav".
    void tryTails(const fs::path& directory, const fs::path& path)
    {
        constexpr std::ptrdiff_t longestTail = 8;
        const std::vector<fs::path> parts(path.begin(), path.end());
        for (auto first = parts.end() - std::min(std::ssize(parts), longestTail);
             first != parts.end(); ++first) {
            fs::path tail;
            std::for_each(first, parts.end(), [&tail](const fs::path& part) { tail /= part; });
            tryIn(directory, tail.relative_path());
        }
    }

    void tryByName(std::span<const fs::path> directories, std::span<const fs::path> readings)
    {
        for (const fs::path& directory : directories) {
            for (const fs::path& reading : readings) {
                tryIn(directory, reading.filename());
            }
        }
    }

private:
    std::optional<fs::path> found_;
    bool hasMetOther_ = false;
};

bool hasDriveLetter(const fs::path& path)
{
    const std::string text = path.relative_path().string();
    return text.size() > 2 && (text[1] == ':' || text[1] == '|') && text[2] == '/';
}

} // namespace

fs::path findFile(std::string_view path, const fs::path& directory,
                  std::span<const fs::path> searchDirectories)
{
    const std::vector<fs::path> readings = readingsOf(path);
    Search search;
    for (const fs::path& reading : readings) {
        search.tryIn(directory, reading);
    }
    for (const fs::path& reading : readings) {
        if (reading.is_absolute()) {
            search.tryUpwards(directory, reading);
        }
        if (reading.is_absolute() || hasDriveLetter(reading)) {
            search.tryTails(directory, reading);
        }
    }
    search.tryByName(searchDirectories, readings);
    return search.result();
}

fs::path findCopy(std::string_view address, const fs::path& directory,
                  std::span<const fs::path> searchDirectories)
{
    const std::vector<fs::path> readings = readingsOf(address.substr(address.find(':') + 1));
    Search search;
    for (const fs::path& reading : readings) {
        search.tryTails(directory, reading);
    }
    search.tryByName(searchDirectories, readings);
    return search.result();
}

} // namespace scenesound::core
