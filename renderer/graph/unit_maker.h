#pragma once

#include "renderer/back_end/mix_settings.h"
#include "renderer/graph/unit.h"
#include "renderer/spatial/spatializer.h"

namespace scenesound::core {

/// Makes the stage for each kind of node. Scene thread.
class UnitMaker {
public:
    /// The settings must outlive it.
    explicit UnitMaker(const MixSettings& settings) : settings_(settings) {}

    /// About as much memory as `make` would take.
    [[nodiscard]] std::size_t bytesFor(const GraphNode& node) const;

    Unit make(const GraphNode& node);

    /// The sum of the destinations that name a stream.
    [[nodiscard]] Unit makeStreamSum(std::size_t channels) const;

private:
    void addStage(Unit& unit, const StageFormat& format);
    void addPickup(Unit& unit, const StageFormat& format);
    void addTap(Unit& unit, const StageFormat& format, const ChannelLayout& channels) const;

    const MixSettings& settings_;
    std::shared_ptr<const Spatializer> forMicrophones_;
    std::shared_ptr<const Spatializer> forSubmixes_;
};

} // namespace scenesound::core
