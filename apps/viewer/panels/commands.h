#pragma once

#include "apps/viewer/browser.h"
#include "apps/viewer/panels/file_dialog.h"
#include "apps/viewer/window/window.h"

namespace scenesound::core::view {

/// What commands work on: the browser, the window, and which parts of the interface are shown.
struct Workbench {
    Browser& browser;
    Window& window;
    OverlayChoice overlays;
    FileDialog fileDialog = {};
    bool showsSounds = true;
    bool showsWarnings = false;
    bool showsKeys = false;
    bool isClosing = false;
};

/// Something that the user can do from a menu, and perhaps by a key. Menus, keys and help are all
/// made from one list, so that they cannot disagree.
struct Command {
    struct Shortcut {
        SDL_Keycode key = SDLK_UNKNOWN;
        bool needsControl = false;
    };

    /// Such as "Ctrl+O", or nothing.
    [[nodiscard]] std::string shortcutName() const;

    const char* name;
    Shortcut shortcut;
    std::function<void()> run;
    std::function<bool()> isOn = [] { return false; };
    std::function<bool()> isPossible = [] { return true; };
};

struct Menu {
    const char* name;
    std::vector<std::vector<Command>> groups;
};

/// The workbench must outlive them.
std::vector<Menu> menusFor(Workbench& bench);

} // namespace scenesound::core::view
