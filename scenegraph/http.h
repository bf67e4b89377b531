#pragma once

#include "scenegraph/url.h"

namespace scenesound::core {

/// A server has not answered, or not in time. Others of its files are not worth waiting for.
class ServerSilent : public NotFound {
public:
    using NotFound::NotFound;
};

/// The address that `url` means within the file at the address `base` (RFC 3986).
std::string joinAddress(std::string_view base, std::string_view url);

/// Follows redirections, but only to http and https. Throws an Error with the bare cause.
Resource fetch(const std::string& address, const UrlSettings& settings);

} // namespace scenesound::core
