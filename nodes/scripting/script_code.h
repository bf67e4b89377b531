#pragma once

#include "scenegraph/node.h"

namespace scenesound::core {

/// A Script's ECMAScript: that of its first usable url, or else its `sourceCode`. Gives one warning
/// if it has some code and none of it can be used.
std::optional<std::string> findScriptCode(const Node& script, Field<Strings> url,
                                          Field<std::string> sourceCode);

} // namespace scenesound::core
