#pragma once

#include "apps/viewer/window/window.h"

namespace scenesound::core::view {

/// Dear ImGui on a window, in the viewer's style.
class Gui {
public:
    /// At a scale of 1.
    static constexpr float fontHeight = 16;

    explicit Gui(const Window& window);
    Gui(const Gui&) = delete;
    Gui& operator=(const Gui&) = delete;
    ~Gui();

    /// With a size, the frame is for a picture of so many pixels in the place of the window.
    void beginFrame(const std::optional<Size>& size = {});

    /// Draws into the framebuffer that is bound.
    static void endFrame();

private:
    const Window& window_;
    float density_ = 0; ///< That the font was made for.
};

} // namespace scenesound::core::view
