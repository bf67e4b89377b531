#include "scenegraph/parsers/text_encoding.h"

#include "scenegraph/diagnostics.h"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>
#include <numeric>

namespace scenesound::core {
namespace {

class Utf8Converter {
public:
    /// Gives the text for a byte that does not belong to the encoding.
    using Mender = std::string (*)(char);

    Utf8Converter(const char* encoding, Mender mend) : mend_(mend)
    {
        iconv_t opened = iconv_open("UTF-8", encoding);
        if (reinterpret_cast<std::intptr_t>(opened) == -1) {
            throw Error(std::string("this system cannot read text in ") + encoding);
        }
        converter_.reset(opened);
    }

    [[nodiscard]] std::string convert(std::string_view bytes)
    {
        std::string text;
        char* input = const_cast<char*>(bytes.data()); // iconv only reads it.
        std::size_t inputLeft = bytes.size();
        while (inputLeft > 0) {
            char* output = chunk_.data();
            std::size_t outputLeft = chunk_.size();
            const std::size_t status =
                iconv(converter_.get(), &input, &inputLeft, &output, &outputLeft);
            const bool hasFailed = status == static_cast<std::size_t>(-1) && errno != E2BIG;
            text.append(chunk_.data(), output);
            if (hasFailed) {
                text += mend_(*input++);
                --inputLeft;
            }
        }
        return text;
    }

private:
    std::unique_ptr<std::remove_pointer_t<iconv_t>, int (*)(iconv_t)> converter_{nullptr,
                                                                                 iconv_close};
    Mender mend_;
    std::array<char, 1 << 10> chunk_{};
};

std::string replacementCharacter(char /*byte*/)
{
    return "\uFFFD";
}

std::string fromWindows1252(char byte)
{
    static const auto table = [] {
        Utf8Converter converter("WINDOWS-1252", replacementCharacter);
        std::array<std::string, 256> characters;
        for (std::size_t code = 0; code < characters.size(); ++code) {
            characters.at(code) = converter.convert(std::string(1, static_cast<char>(code)));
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

bool isAsciiByte(char byte)
{
    return static_cast<unsigned char>(byte) < 0x80;
}

/// The first run of bytes beyond ASCII from `from` on. At the text's end it is empty.
std::string_view findRunBeyondAscii(std::string_view text, std::size_t from)
{
    // A whole block is looked at with a few vector instructions.
    constexpr std::size_t blockSize = 256;
    const auto either = [](char left, char right) { return static_cast<char>(left | right); };
    text.remove_prefix(from);
    while (text.size() >= blockSize && isAsciiByte(text.front()) &&
           isAsciiByte(std::accumulate(text.begin(), text.begin() + blockSize, '\0', either))) {
        text.remove_prefix(blockSize);
    }

    const auto* const first = std::ranges::find_if_not(text, isAsciiByte);
    return {first, std::find_if(first, text.end(), isAsciiByte)};
}

/// A large file that is mostly numbers is only copied if some byte is no UTF-8.
std::string mendUtf8(std::string bytes)
{
    std::string_view run = findRunBeyondAscii(bytes, 0);
    if (run.empty()) {
        return bytes;
    }

    Utf8Converter converter("UTF-8", fromWindows1252);
    std::string mended;
    std::size_t copied = 0;
    while (!run.empty()) {
        const auto start = static_cast<std::size_t>(run.data() - bytes.data());
        if (const std::string text = converter.convert(run); text != run) {
            if (mended.empty()) {
                mended.reserve(bytes.size() + bytes.size() / 8);
            }
            mended.append(bytes, copied, start - copied).append(text);
            copied = start + run.size();
        }
        run = findRunBeyondAscii(bytes, start + run.size());
    }

    if (mended.empty()) {
        return bytes;
    }
    mended.append(bytes, copied);
    return mended;
}

} // namespace

std::string toUtf8(std::string bytes)
{
    if (const char* encoding = utf16EncodingOf(bytes)) {
        bytes = Utf8Converter(encoding, replacementCharacter).convert(bytes);
    }

    constexpr std::string_view byteOrderMark = "\uFEFF";
    if (bytes.starts_with(byteOrderMark)) {
        bytes.erase(0, byteOrderMark.size());
    }
    return mendUtf8(std::move(bytes));
}

} // namespace scenesound::core
