#include "scenegraph/parsers/scene_text.h"

#include "scenegraph/diagnostics.h"
#include "scenegraph/parsers/text_encoding.h"

#include <sys/mman.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <fstream>
#include <memory>
#include <system_error>

namespace scenesound::core {
namespace {

/// The first touch of each small page would cost more than parsing what it holds.
std::string withRoomFor(std::size_t size)
{
    std::string text;
    text.reserve(size);
#ifdef MADV_HUGEPAGE
    constexpr std::size_t hugePage = 2 << 20;
    const std::size_t skipped = hugePage - reinterpret_cast<std::uintptr_t>(text.data()) % hugePage;
    if (size > skipped + hugePage) {
        madvise(text.data() + skipped, (size - skipped) / hugePage * hugePage, MADV_HUGEPAGE);
    }
#endif
    return text;
}

std::string readFile(const std::filesystem::path& file, const Limits& limits, SourceLocation where)
{
    std::error_code error;
    if (!std::filesystem::is_regular_file(file, error)) {
        throw Error(where,
                    "cannot read the scene: " + (error ? error.message() : "not a regular file"));
    }
    std::ifstream stream(file, std::ios::binary);
    const std::uintmax_t size = std::filesystem::file_size(file, error);
    if (!stream || error) {
        throw Error(where, "cannot read the scene: " + std::generic_category().message(errno));
    }

    checkFileSize(limits, size, where);
    std::string bytes = withRoomFor(size);
    bytes.resize(size);
    stream.read(bytes.data(), static_cast<std::streamsize>(size));
    bytes.resize(static_cast<std::size_t>(stream.gcount()));
    return bytes;
}

bool isGzip(std::string_view bytes)
{
    return bytes.starts_with("\x1f\x8b");
}

/// Gives `take` the content piece by piece.
void unzip(std::string_view bytes, SourceLocation where,
           const std::function<void(std::string_view)>& take)
{
    constexpr int gzipOnly = 16 + MAX_WBITS;
    z_stream stream{};
    if (inflateInit2(&stream, gzipOnly) != Z_OK) {
        throw std::bad_alloc();
    }
    const std::unique_ptr<z_stream, int (*)(z_stream*)> owner(&stream, inflateEnd);

    std::array<char, 1 << 16> chunk{};
    for (int status = Z_OK; status != Z_STREAM_END || isGzip(bytes);) {
        if (status == Z_STREAM_END) {
            inflateReset(&stream); // Files may be joined.
        }
        const auto offered = static_cast<uInt>(std::min(bytes.size(), chunk.size()));
        stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(bytes.data()));
        stream.avail_in = offered;
        stream.next_out = reinterpret_cast<Bytef*>(chunk.data());
        stream.avail_out = chunk.size();

        status = inflate(&stream, Z_NO_FLUSH);
        if (status != Z_OK && status != Z_STREAM_END) {
            throw Error(where, "cannot read the scene: its gzip data is damaged or cut short");
        }
        bytes.remove_prefix(offered - stream.avail_in);
        take({chunk.data(), chunk.size() - stream.avail_out});
    }
}

/// The content is measured first, so that a bomb takes no memory.
std::string unzipped(std::string_view bytes, const Limits& limits, SourceLocation where)
{
    std::size_t size = 0;
    unzip(bytes, where,
          [&](std::string_view piece) { checkFileSize(limits, size += piece.size(), where); });

    std::string content = withRoomFor(size);
    unzip(bytes, where, [&](std::string_view piece) { content += piece; });
    return content;
}

} // namespace

std::string readSceneText(const Resource& resource, const Limits& limits)
{
    const SourceLocation where{resource.location};
    std::string bytes = resource.bytes ? *resource.bytes : readFile(resource.file, limits, where);
    checkFileSize(limits, bytes.size(), where);

    // A server may zip a file that is zipped already.
    for (int layer = 0; layer < 2 && isGzip(bytes); ++layer) {
        bytes = unzipped(bytes, limits, where);
    }
    return toUtf8(std::move(bytes));
}

} // namespace scenesound::core
