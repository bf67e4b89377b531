#pragma once

#include "scenegraph/node_type.h"

namespace scenesound::core {

/// What a standard node's field measures. Fields that neither sound nor bounding boxes nor the
/// picture of a plain world depend on, such as those of rigid bodies, count as plain numbers.
Quantity quantityOf(std::string_view typeName, const FieldDeclaration& field);

} // namespace scenesound::core
