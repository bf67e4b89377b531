#include "scenegraph/parsers/scene_text.h"

#include "scenegraph/diagnostics.h"

#include <iconv.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <memory>
#include <system_error>

namespace scenesound {
namespace {

/// `mend` gives the text for a byte that does not belong to the encoding.
std::string convertToUtf8(std::string bytes, const char* encoding, std::string (*mend)(char))
{
    iconv_t opened = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(opened) == -1) {
        throw Error(std::string("this system cannot read text in ") + encoding);
    }
    const std::unique_ptr<std::remove_pointer_t<iconv_t>, int (*)(iconv_t)> converter(opened,
                                                                                      iconv_close);

    std::string text;
    text.reserve(bytes.size());
    std::array<char, 1 << 10> chunk{};
    char* input = bytes.data();
    std::size_t inputLeft = bytes.size();
    while (inputLeft > 0) {
        char* output = chunk.data();
        std::size_t outputLeft = chunk.size();
        const std::size_t status = iconv(converter.get(), &input, &inputLeft, &output, &outputLeft);
        const bool hasFailed = status == static_cast<std::size_t>(-1) && errno != E2BIG;
        text.append(chunk.data(), output);
        if (hasFailed) {
            text += mend(*input++);
            --inputLeft;
        }
    }
    return text;
}

std::string replacementCharacter(char /*byte*/)
{
    return "\uFFFD";
}

std::string fromWindows1252(char byte)
{
    static const auto table = [] {
        std::array<std::string, 256> characters;
        for (std::size_t code = 0; code < characters.size(); ++code) {
            characters.at(code) =
                convertToUtf8({static_cast<char>(code)}, "WINDOWS-1252", replacementCharacter);
        }
        return characters;
    }();
    return table.at(static_cast<unsigned char>(byte));
}

const char* utf16EncodingOf(std::string_view bytes)
{
    if (bytes.size() < 2) {
        return nullptr;
    }
    if (bytes.starts_with("\xff\xfe") || (bytes[0] != 0 && bytes[1] == 0)) {
        return "UTF-16LE";
    }
    if (bytes.starts_with("\xfe\xff") || (bytes[0] == 0 && bytes[1] != 0)) {
        return "UTF-16BE";
    }
    return nullptr;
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

    limits.checkFileSize(size, where);
    std::string bytes(size, '\0');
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
          [&](std::string_view piece) { limits.checkFileSize(size += piece.size(), where); });

    std::string content;
    content.reserve(size);
    unzip(bytes, where, [&](std::string_view piece) { content += piece; });
    return content;
}

} // namespace

std::string readSceneText(const Resource& resource, const Limits& limits)
{
    const SourceLocation where{resource.location};
    std::string bytes = resource.bytes ? *resource.bytes : readFile(resource.file, limits, where);
    limits.checkFileSize(bytes.size(), where);

    // A server may zip a file that is zipped already.
    for (int layer = 0; layer < 2 && isGzip(bytes); ++layer) {
        bytes = unzipped(bytes, limits, where);
    }
    return toUtf8(std::move(bytes));
}

std::string toUtf8(std::string bytes)
{
    if (const char* encoding = utf16EncodingOf(bytes)) {
        bytes = convertToUtf8(std::move(bytes), encoding, replacementCharacter);
    }

    constexpr std::string_view byteOrderMark = "\uFEFF";
    if (bytes.starts_with(byteOrderMark)) {
        bytes.erase(0, byteOrderMark.size());
    }

    if (std::ranges::all_of(bytes, [](unsigned char byte) { return byte < 0x80; })) {
        return bytes;
    }
    return convertToUtf8(std::move(bytes), "UTF-8", fromWindows1252);
}

} // namespace scenesound
