#pragma once

#include "apps/scenesound/scene_arguments.h"

namespace scenesound::core::app {

/// The arguments that only `bake` takes.
class BakeArguments {
public:
    void addTo(CLI::App& command);

    /// What the file's extension asks for. Throws an ArgumentError if the arguments do not fit it.
    [[nodiscard]] SceneDefaults defaults() const;

    void run(SceneOptions scene, std::optional<int> rate) const;

private:
    [[nodiscard]] std::string extension() const;
    void check(const SceneOptions& scene) const;

    std::string output_;
    std::optional<std::size_t> order_;
    std::optional<double> spacing_;
    std::optional<std::string> elevations_;
    double loopStart_ = 0;
};

} // namespace scenesound::core::app
