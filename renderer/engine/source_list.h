#pragma once

#include "scenegraph/url.h"

namespace scenesound::core {

/// Whether a file is a table of sound files and their paths, by its extension.
bool isSourceList(const std::filesystem::path& file);

/// The X3D scene that such a list stands for: a SpatialSound on each path, round a listener at the
/// origin. Throws an Error with the file and the line of a fault.
std::string sceneOfSourceList(const std::filesystem::path& file, double loadTime,
                              UrlResolver& resolver, Diagnostics& diagnostics);

} // namespace scenesound::core
