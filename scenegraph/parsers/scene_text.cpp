#include "scenegraph/parsers/scene_text.h"

#include "scenegraph/diagnostics.h"

#include <iconv.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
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

} // namespace

std::string readSceneFile(const std::filesystem::path& file, const Limits& limits)
{
    const SourceLocation where{file.native()};

    std::error_code error;
    const bool isRegular = std::filesystem::is_regular_file(file, error);
    if (!isRegular) {
        throw Error(where,
                    "cannot read the scene: " + (error ? error.message() : "not a regular file"));
    }

    // zlib passes a file that is not gzip through as it is.
    const std::unique_ptr<gzFile_s, int (*)(gzFile)> stream(gzopen(file.c_str(), "rb"), gzclose);
    if (!stream) {
        throw Error(where, "cannot read the scene: " + std::generic_category().message(errno));
    }

    const std::size_t mostBytes = limits.fileMebibytes << 20;
    std::string bytes;
    bytes.reserve(std::min<std::size_t>(std::filesystem::file_size(file), mostBytes));

    std::array<char, 1 << 16> chunk{};
    for (int count = 0; (count = gzread(stream.get(), chunk.data(), chunk.size())) > 0;) {
        if (bytes.size() + static_cast<std::size_t>(count) > mostBytes) {
            throw Error(where, "the file is larger than the limit of " +
                                   std::to_string(limits.fileMebibytes) + " MiB (--max-file-size)");
        }
        bytes.append(chunk.data(), static_cast<std::size_t>(count));
    }

    int status = Z_OK;
    gzerror(stream.get(), &status);
    if (status != Z_OK) {
        throw Error(where, "cannot read the scene: " +
                               (status == Z_ERRNO ? std::generic_category().message(errno)
                                                  : "its gzip data is damaged or cut short"));
    }
    return bytes;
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
