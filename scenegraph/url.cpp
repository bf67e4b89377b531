#include "scenegraph/url.h"

#include "scenegraph/diagnostics.h"
#include "scenegraph/text.h"

#include <charconv>
#include <utility>

namespace scenesound {
namespace {

namespace fs = std::filesystem;

/// In lower case. A single letter before the colon is a Windows drive and no scheme.
std::string schemeOf(std::string_view url)
{
    const std::size_t end = url.find_first_of(":/\\. ");
    if (end == std::string_view::npos || end < 2 || url[end] != ':') {
        return {};
    }
    return lowerCase(url.substr(0, end));
}

std::string decodePercentSigns(std::string_view text)
{
    std::string result;
    for (std::size_t index = 0; index < text.size(); ++index) {
        if (text[index] == '%' && index + 2 < text.size()) {
            const char* digits = &text[index + 1];
            unsigned char byte = 0;
            if (std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2) {
                result += static_cast<char>(byte);
                index += 2;
                continue;
            }
        }
        result += text[index];
    }
    return result;
}

/// Passes over white space and padding, since authors wrap long urls into lines.
std::string decodeBase64(std::string_view text)
{
    constexpr std::string_view alphabet =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    constexpr std::string_view filler = "= \t\r\n";

    std::string bytes;
    std::size_t bits = 0;
    int bitCount = 0;
    for (const char letter : text) {
        const std::size_t digit = alphabet.find(letter);
        if (digit == std::string_view::npos) {
            if (filler.find(letter) == std::string_view::npos) {
                throw Error("its data is not valid base64");
            }
            continue;
        }
        bits = bits << 6 | digit;
        bitCount += 6;
        if (bitCount >= 8) {
            bitCount -= 8;
            bytes += static_cast<char>(bits >> bitCount & 0xff);
        }
    }
    return bytes;
}

/// RFC 2397.
Resource resolveDataUrl(std::string_view url)
{
    const std::size_t comma = url.find(',');
    if (comma == std::string_view::npos) {
        throw Error("a data: url needs a comma before its data");
    }
    std::string bytes = decodePercentSigns(url.substr(comma + 1));
    if (lowerCase(url.substr(0, comma)).ends_with(";base64")) {
        bytes = decodeBase64(bytes);
    }
    return {{}, std::make_shared<const std::string>(std::move(bytes))};
}

std::string_view pathOfFileUrl(std::string_view url)
{
    for (const std::string_view prefix : {"file://localhost", "file://", "file:"}) {
        if (lowerCase(url.substr(0, prefix.size())) == prefix) {
            return url.substr(prefix.size());
        }
    }
    return url;
}

} // namespace

UrlResolver::UrlResolver(std::vector<fs::path> searchDirectories)
    : searchDirectories_(std::move(searchDirectories))
{
}

Resource UrlResolver::resolve(std::string_view url, const fs::path& referrer) const
{
    url = trimmed(url);
    const std::string scheme = schemeOf(url);
    if (scheme == "data") {
        return resolveDataUrl(url);
    }

    // A file's name may itself hold a percent sign, so both readings are tried.
    const std::string_view path = pathOfFileUrl(url);
    const std::vector<fs::path> readings{path, decodePercentSigns(path)};
    const bool isLocal = scheme.empty() || scheme == "file";

    std::vector<fs::path> candidates;
    if (isLocal) {
        for (const fs::path& reading : readings) {
            candidates.push_back(referrer.parent_path() / reading);
        }
    }
    for (const fs::path& directory : searchDirectories_) {
        for (const fs::path& reading : readings) {
            candidates.push_back(directory / reading.filename());
        }
    }

    std::string cause = isLocal ? "file not found" : "only local files and data: urls are read";
    for (const fs::path& candidate : candidates) {
        std::error_code ignored;
        const fs::file_status status = fs::status(candidate, ignored);
        if (fs::is_regular_file(status)) {
            return {candidate, nullptr};
        }
        if (fs::exists(status)) {
            cause = "not a regular file";
        }
    }
    throw Error(cause);
}

std::string displayUrl(std::string_view url)
{
    url = trimmed(url);
    if (schemeOf(url) == "data") {
        return std::string(url.substr(0, std::min<std::size_t>(url.find(','), 60))) + ",...";
    }
    return std::string(url);
}

} // namespace scenesound
