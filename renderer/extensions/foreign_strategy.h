#pragma once

#include "strategies/split_strategy.h"

#include <scenesound/split_strategy.h>

#include <memory>

namespace scenesound::core {

/// A split strategy that was written against the public headers.
class ForeignStrategy : public MultiChannelSplitStrategy {
public:
    explicit ForeignStrategy(std::shared_ptr<const scenesound::MultiChannelSplitStrategy> strategy)
        : strategy_(std::move(strategy))
    {
    }

    [[nodiscard]] std::string_view name() const override { return strategy_->name(); }
    [[nodiscard]] bool canPlace(const SplitGeometry& geometry) const override;
    [[nodiscard]] bool suits(const SplitGeometry& geometry) const override;
    void place(const SplitGeometry& geometry,
               std::vector<Eigen::Vector3d>& positions) const override;

private:
    std::shared_ptr<const scenesound::MultiChannelSplitStrategy> strategy_;
};

} // namespace scenesound::core
