#pragma once

#include "nodes/grouping/group.h"

namespace scenesound::core {

/// X3D 10.4.3.
class Switch : public Group {
public:
    using Group::Group;

    [[nodiscard]] Choice choice(const LocalViewer& /*viewer*/) const override
    {
        const std::int32_t index = get(whichChoice_);
        return index < 0 ? Choice{} : Choice::only(static_cast<std::size_t>(index));
    }

private:
    Field<std::int32_t> whichChoice_ = field<std::int32_t>("whichChoice");
};

} // namespace scenesound::core
