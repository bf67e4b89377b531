#pragma once

#include "scenegraph/parsers/scene_builder.h"

namespace scenesound {

/// Reads a VRML97 or ClassicVRML file's text into the scene's root. Either may use the nodes and
/// the field names of the other. Throws an Error at the first fault of syntax.
void parseVrml(std::string_view text, std::string_view fileName, SceneBuilder& builder);

/// Reads all of `text` as one value in VRML's syntax. Nodes may be new ones or USE the scene's.
FieldValue parseVrmlValue(std::string_view text, FieldType type, SceneBuilder& builder);

} // namespace scenesound
