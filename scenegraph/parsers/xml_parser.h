#pragma once

#include "scenegraph/parsers/scene_builder.h"

namespace scenesound {

/// Reads the text of a file in X3D's XML encoding into the scene's root.
void parseXml(std::string_view text, std::string_view fileName, SceneBuilder& builder);

} // namespace scenesound
