#include "renderer/extensions/foreign_strategy.h"

#include "renderer/extensions/public_space.h"

namespace scenesound::core {

namespace {

scenesound::SplitGeometry publicGeometry(const SplitGeometry& geometry)
{
    scenesound::SplitGeometry result;
    result.channels = geometry.channels;
    result.toWorld = toMatrix4(geometry.soundFrame);
    result.location = toPublic(geometry.location);
    for (const SplitGeometry::Anchor& anchor : geometry.anchors) {
        result.anchors.push_back(
            {toMatrix4(anchor.frame), std::nullopt, toPublic(anchor.position)});
        if (!anchor.bounds.isEmpty()) {
            result.anchors.back().bounds = {toPublic(anchor.bounds.min()),
                                            toPublic(anchor.bounds.max())};
        }
    }
    for (const Vector3& offset : geometry.offsets) {
        result.offsets.push_back(toPublic(offset));
    }
    return result;
}

} // namespace

bool ForeignStrategy::canPlace(const SplitGeometry& geometry) const
{
    return strategy_->canPlace(publicGeometry(geometry));
}

bool ForeignStrategy::suits(const SplitGeometry& geometry) const
{
    return strategy_->suits(publicGeometry(geometry));
}

void ForeignStrategy::place(const SplitGeometry& geometry,
                            std::vector<Eigen::Vector3d>& positions) const
{
    for (const Vec3& position : strategy_->place(publicGeometry(geometry))) {
        positions.push_back(fromPublic(position));
    }
}

} // namespace scenesound::core
