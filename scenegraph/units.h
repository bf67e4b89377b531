#pragma once

#include "scenegraph/node_type.h"

namespace scenesound::core {

/// What a file's UNIT statements say (X3D 4.3.6). Nodes always hold metres and radians.
struct Units {
    double length = 1; ///< Metres for each of the file's lengths.
    double angle = 1;  ///< Radians for each of its angles.

    [[nodiscard]] double factorOf(Quantity quantity) const;

    /// Turns a value for a field from the file's spelling into metres and radians.
    void convert(FieldValue& value, const FieldDeclaration& field) const;
};

/// Multiplies each number of a floating-point value. Any other value stays as it is.
void scale(FieldValue& value, double factor);

} // namespace scenesound::core
