#pragma once

#include "nodes/grouping/group.h"

namespace scenesound::core {

/// X3D 23.4.3.
class Lod : public Group {
public:
    using Group::Group;

    [[nodiscard]] Choice choice(const LocalViewer& viewer) const override;
    [[nodiscard]] bool dependsOnViewer() const override { return true; }

protected:
    void observersChanged() override;

    /// Sends level_changed, for the first place that the node stands in.
    void update() override;

private:
    Field<Tuple> center_ = field<Tuple>("center");
    Field<Floats> range_ = field<Floats>("range");
    Field<std::int32_t> levelChanged_ = field<std::int32_t>("level_changed");
    std::optional<std::size_t> announcedLevel_;
};

} // namespace scenesound::core
