#pragma once

namespace scenesound::core {

/// A node that loads what its `url` names: the standard's X3DUrlObject, as a LoadSensor sees it.
class Loadable {
public:
    virtual ~Loadable() = default;

    [[nodiscard]] virtual bool isLoaded() const = 0;
};

} // namespace scenesound::core
