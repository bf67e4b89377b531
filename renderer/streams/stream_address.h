#pragma once

#include "scenegraph/url.h"

#include <optional>

namespace scenesound::core {

/// Where a live stream comes from, and all that is needed to connect to it again.
struct StreamAddress {
    enum class Kind : std::uint8_t { Http, Rtp, Rtsp };

    /// So many of a file's first bytes tell whether it is an SDP file.
    static constexpr std::size_t enoughToTell = 64;

    static bool startsAsDescription(std::string_view start);

    /// Of a broadcast or an SDP file. Throws an Error with the bare cause.
    static StreamAddress of(const Resource& resource, const UrlSettings& settings);

    /// For RTP: the address that the description has the stream sent to, if that is on loopback.
    [[nodiscard]] std::optional<std::string> loopbackHost() const;

    Kind kind = Kind::Http;
    std::string text; ///< The url, or for RTP the description.
    UrlSettings settings;
};

} // namespace scenesound::core
