#pragma once

#include "scenegraph/url.h"

namespace scenesound::core {

/// Whether a file is a table of sound files and their paths, by its extension.
bool isSourceList(const std::filesystem::path& file);

/// The X3D scene that such a list stands for: a SpatialSound on each path, round a listener at the
/// origin.
struct SourceList {
    /// Throws an Error with the file and the line of a fault.
    static SourceList read(const std::filesystem::path& file, double loadTime,
                           UrlResolver& resolver, Diagnostics& diagnostics);

    std::string sceneText;
    double lastStart = 0; ///< In seconds after the load.
};

} // namespace scenesound::core
