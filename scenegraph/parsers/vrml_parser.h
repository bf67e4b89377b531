#pragma once

#include "scenegraph/parsers/document_builder.h"
#include "scenegraph/parsers/lexer.h"

namespace scenesound::core {

/// Reads text in VRML97 or ClassicVRML. Either may use the nodes and the field names of the other.
/// Throws an Error at the first fault of syntax.
void parseVrml(Lexer lexer, DocumentBuilder& builder);

/// Reads all of the text as the value of an SFNode or MFNode field. They become top-level nodes.
void parseVrmlNodes(Lexer lexer, DocumentBuilder& builder);

} // namespace scenesound::core
