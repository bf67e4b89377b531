#include "scenegraph/url.h"

#include "scenegraph/file_finder.h"
#include "scenegraph/http.h"
#include "scenegraph/text.h"

#include <charconv>
#include <optional>
#include <utility>

namespace scenesound::core {
namespace {

namespace fs = std::filesystem;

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
    return {{}, std::make_shared<const std::string>(std::move(bytes)), {}};
}

std::string serverOf(const std::string& address)
{
    return address.substr(0, address.find('/', address.find("//") + 2));
}

} // namespace

std::string Resource::identity() const
{
    std::error_code ignored;
    return file.empty() ? location : weakly_canonical(file, ignored).string();
}

UrlResolver::UrlResolver(UrlSettings settings) : settings_(std::move(settings)) {}

Resource UrlResolver::resolve(std::string_view url, std::string_view referrer,
                              Broadcasts broadcasts)
{
    url = trimmed(url);
    const std::string scheme = schemeOf(url);
    if (scheme == "data") {
        return resolveDataUrl(url);
    }

    const bool isRtsp = broadcasts == Broadcasts::Accepted && isOneOf(scheme, {"rtsp", "rtsps"});
    if (isRtsp && settings_.allowsNetwork) {
        return {{}, nullptr, scheme + std::string(url.substr(scheme.size())), true};
    }

    if (const auto author = remoteAuthors_.find(NameHash()(url));
        author != remoteAuthors_.end() && !isRemote(referrer)) {
        referrer = author->second;
    }
    if (isRemote(referrer)) {
        if (!scheme.empty() && !isRemote(url)) {
            throw NotFound("a scene from the network may only name http, https and data: urls");
        }
        return download(joinAddress(referrer, url), broadcasts);
    }

    const auto local = [this](const fs::path& file) {
        return Resource{file, nullptr, *localFiles_.insert(file.string()).first};
    };
    const fs::path directory = fs::path(referrer).parent_path();
    if (scheme.empty() || scheme == "file") {
        return local(findFile(pathOfFileUrl(url), directory, settings_.searchDirectories));
    }

    std::string cause = "only files, http, https and data: urls are read";
    std::optional<Resource> page;
    try {
        if (isRemote(url)) {
            page = download(std::string(url.substr(0, url.find('#'))), broadcasts);
        } else if (isRtsp) {
            requireNetwork();
        } else if (scheme == "rtp") {
            cause = "an RTP stream is named by its SDP file";
        }
    } catch (const NotFound& failure) {
        cause = failure.what();
    }
    if (page && (page->isBroadcast || !startsAsWebPage(*page->bytes))) {
        return *page;
    }

    // Most of the web's addresses have died or are for sale, and people save a world's files beside
    // it.
    try {
        return local(findCopy(url, directory, settings_.searchDirectories));
    } catch (const NotFound&) {
        if (page) {
            return *page;
        }
        throw NotFound(cause);
    }
}

void UrlResolver::attribute(std::string_view text, std::string_view remoteAuthor)
{
    remoteAuthors_.emplace(NameHash()(trimmed(text)), remoteAuthor);
}

void UrlResolver::requireNetwork() const
{
    if (!settings_.allowsNetwork) {
        throw NotFound("it needs --allow-network");
    }
}

Resource UrlResolver::download(const std::string& address, Broadcasts broadcasts)
{
    requireNetwork();
    constexpr int mostTimeouts = 2;
    int& timeouts = timeouts_[serverOf(address)];
    if (timeouts >= mostTimeouts && !downloads_.contains(address)) {
        throw NotFound(
            "its server has timed out twice, and is not asked again (--network-timeout)");
    }

    // Downloads are kept, so there is a bound on all of them together too.
    constexpr std::size_t mostFullDownloads = 4;
    const auto [entry, isNew] = downloads_.try_emplace(address);
    Download& known = entry->second;
    try {
        if (isNew && downloadedBytes_ >> 20 >= mostFullDownloads * settings_.downloadMebibytes) {
            throw Error("the downloads come to four times the limit for one (--max-file-size)");
        }
        if (isNew) {
            known.resource = fetch(address, settings_, broadcasts);
            if (known.resource.isBroadcast) {
                return downloads_.extract(entry).mapped().resource;
            }
            downloadedBytes_ += known.resource.bytes->size();
        }
    } catch (const ServerSilent&) {
        ++timeouts;
        known.failure = std::current_exception();
    } catch (const Error&) {
        known.failure = std::current_exception();
    }

    if (known.failure) {
        std::rethrow_exception(known.failure);
    }
    return known.resource;
}

std::string schemeOf(std::string_view url)
{
    const std::size_t end = url.find_first_of(":/\\. ");
    if (end == std::string_view::npos || end < 2 || url[end] != ':') {
        return {};
    }
    return lowerCase(url.substr(0, end));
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

std::string_view fragmentOf(std::string_view url)
{
    const std::size_t mark = url.rfind('#');
    return mark == std::string_view::npos || schemeOf(url) == "data" ? "" : url.substr(mark + 1);
}

bool isRemote(std::string_view location)
{
    const std::string scheme = schemeOf(location);
    return scheme == "http" || scheme == "https";
}

std::string displayUrl(std::string_view url)
{
    url = trimmed(url);
    if (schemeOf(url) == "data") {
        return std::string(url.substr(0, std::min<std::size_t>(url.find(','), 60))) + ",...";
    }
    // A url may be a whole script.
    const std::size_t lineEnd = url.find_first_of("\r\n");
    return std::string(url.substr(0, lineEnd)) + (lineEnd != std::string_view::npos ? "..." : "");
}

} // namespace scenesound::core
