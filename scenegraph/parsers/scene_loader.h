#pragma once

#include "scenegraph/node_factory.h"

#include <filesystem>

namespace scenesound {

/// Reads a file into a scene's root. Its content tells the encoding; its name does not matter.
/// What can be left out is a warning in the scene's Diagnostics; anything else throws an Error.
void loadScene(Scene& scene, NodeFactory& factory, const std::filesystem::path& file);

/// The same for bytes in memory. `fileName` is for messages and is the base of relative urls.
void loadSceneFromBytes(Scene& scene, NodeFactory& factory, std::string bytes,
                        std::string fileName);

} // namespace scenesound
