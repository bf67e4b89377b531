#include "renderer/streams/stream_address.h"

#include "renderer/media/media_file.h"
#include "scenegraph/parsers/text_encoding.h"
#include "scenegraph/text.h"

#include <sstream>

namespace scenesound::core {

namespace {

/// RFC 8866 has it begin with its version. The ffmpeg command writes a title before that.
std::optional<std::string_view> sessionDescriptionIn(std::string_view text)
{
    constexpr std::string_view title = "SDP:";
    text = trimmed(text);
    if (text.starts_with(title)) {
        text = trimmed(text.substr(title.size()));
    }
    const bool hasVersion = trimmed(text.substr(0, text.find_first_of("\r\n"))) == "v=0";
    return hasVersion ? std::optional(text) : std::nullopt;
}

/// FFmpeg takes a space at the end of a line for a part of its last value.
std::string withTidyLines(std::string_view text)
{
    std::string lines;
    while (!text.empty()) {
        const std::size_t end = std::min(text.find_first_of("\r\n"), text.size());
        lines.append(trimmed(text.substr(0, end))).append("\n");
        text = trimmed(text.substr(end));
    }
    return lines;
}

} // namespace

bool StreamAddress::startsAsDescription(std::string_view start)
{
    return sessionDescriptionIn(toUtf8(std::string(start))).has_value();
}

StreamAddress StreamAddress::of(const Resource& resource, const UrlSettings& settings)
{
    constexpr std::size_t longestDescription = 1 << 16;

    if (resource.isBroadcast) {
        return {isRemote(resource.location) ? Kind::Http : Kind::Rtsp, resource.location, settings};
    }
    const std::string text = toUtf8(readStart(resource, longestDescription));
    return {Kind::Rtp, withTidyLines(sessionDescriptionIn(text).value_or("")), settings};
}

std::optional<std::string> StreamAddress::loopbackHost() const
{
    // Such as "c=IN IP4 127.0.0.1".
    std::istringstream words(text);
    for (std::string word, family, host; words >> word;) {
        if (word == "c=IN" && words >> family >> host) {
            host = lowerCase(host.substr(0, host.find('/')));
            if (host.starts_with("127.") || isOneOf(host, {"::1", "localhost"})) {
                return host;
            }
        }
    }
    return std::nullopt;
}

} // namespace scenesound::core
