#pragma once

#include "scenegraph/scene.h"

namespace scenesound::core {

/// Of a text that is one such number and nothing else.
std::optional<double> toFiniteNumber(std::string_view text);

/// Reads a value in VRML's syntax. An SFTime may be "now", "now+1.5" or "now-1.5", and a string
/// needs no quotes.
FieldValue parseEventValue(std::string_view text, FieldType type, double now, Scene& scene);

/// An event from outside for the input that a user has named. `valueOf` gets the input's type, and
/// may throw an Error. Throws an ArgumentError that names the node as `shownName`.
Event makeEvent(Node& node, const std::string& shownName, std::string_view input,
                const std::function<FieldValue(FieldType)>& valueOf);

} // namespace scenesound::core
