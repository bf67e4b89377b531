#pragma once

namespace scenesound::core::view {

/// Which ways of making sound visible are on.
struct OverlayChoice {
    static OverlayChoice all(bool isOn) { return {isOn, isOn, isOn, isOn, isOn, isOn}; }

    [[nodiscard]] bool isAny() const
    {
        return inner || outer || direction || splits || wavefronts || paths;
    }

    bool inner = false;
    bool outer = false;
    bool direction = false;
    bool splits = false;
    bool wavefronts = false;
    bool paths = false;
};

} // namespace scenesound::core::view
