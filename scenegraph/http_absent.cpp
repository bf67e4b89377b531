// Takes the place of http.cpp in a build without libcurl.

#include "scenegraph/http.h"

namespace scenesound::core {

namespace {

constexpr const char* noNetworkSupport =
    "this build has no network support (SCENESOUND_WITH_NETWORK)";

} // namespace

std::string joinAddress(std::string_view /*base*/, std::string_view url)
{
    return std::string(url);
}

Resource fetch(const std::string& /*address*/, const UrlSettings& /*settings*/,
               Broadcasts /*broadcasts*/)
{
    throw NotFound(noNetworkSupport);
}

std::unique_ptr<HttpBody> tuneIn(const std::string& /*address*/, const UrlSettings& /*settings*/)
{
    throw NotFound(noNetworkSupport);
}

} // namespace scenesound::core
