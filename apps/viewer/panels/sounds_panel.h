#pragma once

#include "apps/viewer/browser.h"

namespace scenesound::core::view {

/// The output's meters and switches, and a row for each sound.
class SoundsPanel {
public:
    static constexpr float widthInEms = 21;

    /// Into the present window.
    void show(Browser& browser, const OverlayChoice& overlays);

    /// The sound whose row the mouse was on when the panel was last shown, or 0. Asking forgets it.
    std::uint64_t takeHighlighted() { return std::exchange(highlighted_, 0); }

private:
    void showSounds(Browser& browser);
    void showSound(const SoundStatus& sound, Browser& browser);

    std::string filter_;
    std::uint64_t highlighted_ = 0;
};

} // namespace scenesound::core::view
