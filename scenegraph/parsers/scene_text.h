#pragma once

#include "scenegraph/limits.h"
#include "scenegraph/url.h"

namespace scenesound::core {

/// A file's text in UTF-8, unzipped if it is gzip. Throws an Error that names the file.
std::string readSceneText(const Resource& resource, const Limits& limits);

} // namespace scenesound::core
