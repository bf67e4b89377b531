#pragma once

#include "scenegraph/document_library.h"

namespace scenesound::core {

/// Reads a file's text, in whichever encoding it is. Throws an Error at a fault of syntax.
void parseDocument(std::string text, Document& document, DocumentLibrary& library);

/// The same for text that needs no header. All that is said of it is said of `where`.
void parseSnippet(std::string text, SourceLocation where, Document& document,
                  DocumentLibrary& library);

} // namespace scenesound::core
