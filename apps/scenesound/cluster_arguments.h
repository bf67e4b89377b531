#pragma once

#include "apps/scenesound/commands.h"

#include <CLI/App.hpp>

namespace scenesound::core::app {

/// The arguments with which `play` and `render` work on several machines.
class ClusterArguments {
public:
    void addShard(CLI::App& command);
    CLI::Option& addStreamTargets(CLI::App& command);

    [[nodiscard]] bool streams() const { return !targets_.empty(); }

    /// These throw an ArgumentError.
    [[nodiscard]] Shard shard() const;
    [[nodiscard]] std::vector<StreamTarget> targetsFor(const OutputLayout& layout) const;

private:
    std::optional<std::string> shard_;
    std::vector<std::string> targets_;
};

} // namespace scenesound::core::app
