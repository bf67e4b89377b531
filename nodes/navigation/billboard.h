#pragma once

#include "nodes/grouping/group.h"

namespace scenesound::core {

/// Turns its children's +Z axis towards the viewer (X3D 23.4.1).
class Billboard : public Group {
public:
    using Group::Group;

    [[nodiscard]] Affine transform(const LocalViewer& viewer) const override;
    [[nodiscard]] bool dependsOnViewer() const override { return true; }

private:
    Field<Tuple> axisOfRotation_ = field<Tuple>("axisOfRotation");
};

} // namespace scenesound::core
