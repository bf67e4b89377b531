#include "strategies/standard_strategies.h"

namespace scenesound::core {
namespace {

using Positions = std::vector<Eigen::Vector3d>;

/// A split at each of several nodes.
class GeometrySplit : public MultiChannelSplitStrategy {
public:
    [[nodiscard]] std::string_view name() const override { return "geometry"; }

    [[nodiscard]] bool canPlace(const SplitGeometry& geometry) const override
    {
        return !geometry.anchors.empty();
    }

    /// One node without a box, such as an empty Transform, still has a position to offer.
    [[nodiscard]] bool suits(const SplitGeometry& geometry) const override
    {
        return geometry.anchors.size() > 1 ||
               (canPlace(geometry) && geometry.anchors.front().bounds.isEmpty());
    }

    void place(const SplitGeometry& geometry, Positions& positions) const override
    {
        for (const SplitGeometry::Anchor& anchor : geometry.anchors) {
            positions.push_back(anchor.frame * anchor.position);
        }
    }
};

/// The loudspeakers of the source's own layout, fitted into one node's bounding box.
class BoundsSplit : public MultiChannelSplitStrategy {
public:
    [[nodiscard]] std::string_view name() const override { return "bounds"; }

    [[nodiscard]] bool canPlace(const SplitGeometry& geometry) const override
    {
        return !geometry.anchors.empty() && !geometry.anchors.front().bounds.isEmpty();
    }

    [[nodiscard]] bool suits(const SplitGeometry& geometry) const override
    {
        return geometry.anchors.size() == 1;
    }

    void place(const SplitGeometry& geometry, Positions& positions) const override
    {
        const SplitGeometry::Anchor& anchor = geometry.anchors.front();
        const Eigen::Vector3d halfSize = anchor.bounds.sizes() / 2;
        for (const Eigen::Vector3d& place : placesInUnitBox(geometry.channels)) {
            positions.push_back(anchor.frame *
                                (anchor.bounds.center() + halfSize.cwiseProduct(place)));
        }
    }

private:
    [[nodiscard]] virtual Positions placesInUnitBox(const ChannelLayout& channels) const
    {
        return constellationOf(channels);
    }
};

/// The eight corners of that box: left before right, front before back, lower before upper.
class CornersSplit : public BoundsSplit {
public:
    [[nodiscard]] std::string_view name() const override { return "corners"; }
    [[nodiscard]] bool suits(const SplitGeometry& /*geometry*/) const override { return false; }

private:
    [[nodiscard]] Positions placesInUnitBox(const ChannelLayout& /*channels*/) const override
    {
        return {{-1, -1, -1}, {1, -1, -1}, {-1, -1, 1}, {1, -1, 1},
                {-1, 1, -1},  {1, 1, -1},  {-1, 1, 1},  {1, 1, 1}};
    }
};

/// Offsets from the Sound's location.
class FixedSplit : public MultiChannelSplitStrategy {
public:
    [[nodiscard]] std::string_view name() const override { return "fixed"; }

    [[nodiscard]] bool canPlace(const SplitGeometry& geometry) const override
    {
        return !geometry.offsets.empty();
    }

    [[nodiscard]] bool suits(const SplitGeometry& /*geometry*/) const override { return true; }

    void place(const SplitGeometry& geometry, Positions& positions) const override
    {
        for (const Eigen::Vector3d& offset : geometry.offsets) {
            positions.push_back(geometry.soundFrame * (geometry.location + offset));
        }
    }
};

/// Every channel at the Sound's location.
class PointSplit : public MultiChannelSplitStrategy {
public:
    [[nodiscard]] std::string_view name() const override { return "point"; }
    [[nodiscard]] bool suits(const SplitGeometry& /*geometry*/) const override { return false; }

    void place(const SplitGeometry& geometry, Positions& positions) const override
    {
        positions.push_back(geometry.soundFrame * geometry.location);
    }
};

/// The same, but the channels part in angle as the listener comes near.
class SpreadSplit : public PointSplit {
public:
    [[nodiscard]] std::string_view name() const override { return "spread"; }
    [[nodiscard]] bool suits(const SplitGeometry& /*geometry*/) const override { return true; }
    [[nodiscard]] bool fansOut() const override { return true; }
};

/// The channels of a sound field, which stay together.
class FieldSplit : public PointSplit {
public:
    [[nodiscard]] std::string_view name() const override { return "field"; }
};

} // namespace

const MultiChannelSplitStrategy& soundFieldStrategy()
{
    static const FieldSplit strategy;
    return strategy;
}

std::vector<std::shared_ptr<const MultiChannelSplitStrategy>> standardSplitStrategies()
{
    return {std::make_shared<GeometrySplit>(), std::make_shared<BoundsSplit>(),
            std::make_shared<CornersSplit>(),  std::make_shared<FixedSplit>(),
            std::make_shared<PointSplit>(),    std::make_shared<SpreadSplit>()};
}

} // namespace scenesound::core
