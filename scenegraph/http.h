#pragma once

#include "scenegraph/url.h"

#include <functional>
#include <span>

namespace scenesound::core {

/// A server has not answered, or not in time. Others of its files are not worth waiting for.
class ServerSilent : public NotFound {
public:
    using NotFound::NotFound;
};

/// The body of a server's answer, as it comes in. For one thread at a time.
class HttpBody {
public:
    virtual ~HttpBody() = default;

    /// Waits for some bytes, and returns how many. There are none at the end, or once `givesUp`
    /// says so. Throws an Error with the bare cause.
    virtual std::size_t read(std::span<char> buffer, const std::function<bool()>& givesUp) = 0;
};

/// The address that `url` means within the file at the address `base` (RFC 3986).
std::string joinAddress(std::string_view base, std::string_view url);

/// Follows redirections, but only to http and https. Throws an Error with the bare cause.
///
/// An answer is a broadcast if it has the headers of Icecast or SHOUTcast, or if it has none of a
/// file's and is still trickling in after a second.
Resource fetch(const std::string& address, const UrlSettings& settings, Broadcasts broadcasts);

/// The same request, for an address that is known to be a broadcast. It is sent at the first read.
std::unique_ptr<HttpBody> tuneIn(const std::string& address, const UrlSettings& settings);

} // namespace scenesound::core
