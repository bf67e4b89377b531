#pragma once

#include "scenegraph/node.h"

#include <filesystem>

namespace scenesound::core::view {

/// Where an Anchor leads (X3D 9.4.1).
struct Link {
    /// A path or an address. Without one it is this world.
    std::optional<std::string> world;
    std::string viewpoint; ///< A DEF name, or nothing.

    /// In the place of both: what is no world, such as a web page.
    std::optional<std::string> page;
};

/// By the first of its urls that serves. Throws an Error that says why none does.
Link linkOf(const Node& anchor);

/// By its extension.
bool isNamedAsWorld(const std::filesystem::path& file);

} // namespace scenesound::core::view
