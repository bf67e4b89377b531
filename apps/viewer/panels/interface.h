#pragma once

#include "apps/viewer/panels/commands.h"
#include "apps/viewer/panels/sounds_panel.h"

namespace scenesound::core::view {

/// All that lies over the picture: bars, panels and dialogs.
class Interface {
public:
    Interface(Browser& browser, Window& window, const OverlayChoice& overlays);
    Interface(const Interface&) = delete;
    Interface& operator=(const Interface&) = delete;
    ~Interface() = default;

    /// Within a frame of the Gui.
    void show();

    /// Runs the command that has this key. Returns whether there is one.
    bool press(const SDL_Keysym& key);

    /// What the sounds panel leaves of the window's width, in the units of the mouse.
    [[nodiscard]] float freeWidth() const;

    /// Whether keys had better wait for a later frame, since a dialog is about to take them.
    [[nodiscard]] bool isUnready() const { return bench_.fileDialog.isOpening(); }

    [[nodiscard]] const Workbench& bench() const { return bench_; }
    [[nodiscard]] std::uint64_t highlightedSound() const { return highlightedSound_; }

private:
    void lightUpDarkWorld();
    void showSounds();
    void showWarnings();
    void showKeys();
    void showError();
    void showWelcome();
    void showOfferedPage();

    Workbench bench_;
    std::vector<Menu> menus_ = menusFor(bench_);
    SoundsPanel soundsPanel_;
    std::uint64_t highlightedSound_ = 0;
    std::filesystem::path lastFile_;
};

} // namespace scenesound::core::view
