#pragma once

#include "api/scene_link.h"

namespace scenesound::detail {

Value toValue(const core::Node& node, core::FieldIndex field, SceneLink& scene);

/// Throws a core::Error with the bare cause if the value does not fit the type.
core::FieldValue toFieldValue(const Value& value, core::FieldType type, SceneLink& scene);

} // namespace scenesound::detail
