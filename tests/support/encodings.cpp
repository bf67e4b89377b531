#include "tests/support/encodings.h"

#include "tests/support/scratch_directory.h"

#include <zlib.h>

#include <algorithm>

namespace scenesound::core::test {

std::string zipped(const std::string& text, int repeats)
{
    const ScratchDirectory scratch;
    gzFile file = gzopen((scratch / "zipped").c_str(), "wb");
    gzwrite(file, text.data(), static_cast<unsigned>(text.size()));
    gzclose(file);

    // gzip files that are joined unzip to their joined contents.
    return repeated(readFile(scratch / "zipped"), static_cast<std::size_t>(repeats));
}

std::string latin1ToUtf16(const std::string& text)
{
    std::string bytes = "\xff\xfe";
    for (const char letter : text) {
        bytes += {letter, '\0'};
    }
    return bytes;
}

std::string littleEndian(std::uint32_t value, std::size_t byteCount)
{
    std::string bytes;
    for (; bytes.size() < byteCount; value >>= 8) {
        bytes += static_cast<char>(value & 0xff);
    }
    return bytes;
}

std::string bigEndian(std::uint32_t value, std::size_t byteCount)
{
    std::string bytes = littleEndian(value, byteCount);
    std::ranges::reverse(bytes);
    return bytes;
}

std::string repeated(std::string_view text, std::size_t count)
{
    std::string result;
    for (; count > 0; --count) {
        result += text;
    }
    return result;
}

std::string replaced(std::string text, std::string_view part, std::string_view replacement)
{
    for (std::size_t at = text.find(part); at != std::string::npos;
         at = text.find(part, at + replacement.size())) {
        text.replace(at, part.size(), replacement);
    }
    return text;
}

} // namespace scenesound::core::test
