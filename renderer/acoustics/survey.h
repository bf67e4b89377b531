#pragma once

#include "renderer/acoustics/enclosure.h"
#include "renderer/acoustics/fan.h"
#include "renderer/acoustics/mirrors.h"

namespace scenesound::core {

/// What rays from the listener have found. All sources share it.
class Survey {
public:
    /// The former one may be null. Without `findsMirrors` it has none, and takes fewer rays.
    Survey(const Obstacles& obstacles, const Vector3& listener, const Medium& medium,
           bool findsMirrors, const Survey* former);

    /// Keeps the mirrors on their obstacles, until the next survey.
    void follow(const Obstacles& obstacles);

    [[nodiscard]] const Fan& fan() const { return *fan_; }
    [[nodiscard]] const std::vector<Mirror>& mirrors() const { return mirrors_; }
    [[nodiscard]] const Enclosure& enclosure() const { return enclosure_; }

private:
    Enclosure enclosure_;
    std::optional<Fan> fan_;
    std::vector<Mirror> mirrors_;
    std::uint32_t lastMirrorId_;
};

} // namespace scenesound::core
