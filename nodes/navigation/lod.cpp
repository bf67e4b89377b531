#include "nodes/navigation/lod.h"

#include "nodes/grouping/places.h"

namespace scenesound::core {

Choice Lod::choice(const LocalViewer& viewer) const
{
    const double distance = (viewer.position - toVector(get(center_))).norm();
    const Floats& ranges = get(range_);

    // With fewer children than levels, the last child serves for the rest.
    std::size_t level = 0;
    while (level < ranges.size() && level + 1 < children().size() && distance >= ranges[level]) {
        ++level;
    }
    return Choice::only(level);
}

void Lod::observersChanged()
{
    events().setTicking(*this, isObserved(levelChanged_));
}

void Lod::update()
{
    if (!scene().viewer()) {
        return;
    }
    const std::size_t level =
        choice(LocalViewer::within(placementOf(*this), poseOf(*scene().viewer()))).first;
    if (level != announcedLevel_) {
        announcedLevel_ = level;
        emit(levelChanged_, static_cast<std::int32_t>(level));
    }
}

} // namespace scenesound::core
