#pragma once

#include "nodes/grouping/group.h"

namespace scenesound::core {

/// Transform (X3D 10.4.4), and the CAD, DIS, geospatial and humanoid nodes that have its fields.
class Transform : public Group {
public:
    using Group::Group;

    [[nodiscard]] Affine transform(const LocalViewer& viewer) const override;

protected:
    void receive(FieldIndex field, FieldValue value) override;

private:
    [[nodiscard]] Affine withoutTranslation() const;

    std::optional<FieldIndex> center_ = type().find("center"); ///< GeoTransform has none.
    Field<Tuple> rotation_ = field<Tuple>("rotation");
    Field<Tuple> scale_ = field<Tuple>("scale");
    Field<Tuple> scaleOrientation_ = field<Tuple>("scaleOrientation");
    Field<Tuple> translation_ = field<Tuple>("translation");

    /// Kept while only the translation changes.
    mutable std::optional<Affine> untranslated_;
};

} // namespace scenesound::core
