#pragma once

#include "apps/viewer/panels/interface.h"
#include "apps/viewer/window/controls.h"
#include "apps/viewer/window/gui.h"

namespace scenesound::core::view {

/// A Browser in a window.
class Viewer {
public:
    explicit Viewer(const ViewOptions& options);

    /// Takes in what the user has done, steps the world and shows it. Returns false once the user
    /// has closed the window.
    bool runFrame();

    /// Acts on one event, as a frame does on each in SDL's queue.
    void handle(const SDL_Event& event);

    [[nodiscard]] Browser& browser() { return browser_; }
    [[nodiscard]] const Window& window() const { return window_; }

private:
    void sizePicture();
    void takeEvents();
    void present();

    Window window_;
    Gui gui_{window_};
    Browser browser_;
    Interface interface_;
    Controls controls_{browser_, window_};
    bool isClosed_ = false;
};

} // namespace scenesound::core::view
