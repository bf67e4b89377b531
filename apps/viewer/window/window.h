#pragma once

#include "apps/viewer/scene/camera.h"

#include <SDL.h>

namespace scenesound::core::view {

/// A window with a current OpenGL 3.3 context. There can be only one at a time.
class Window {
public:
    enum class Visibility : std::uint8_t { Shown, Hidden };

    /// Without a size it suits the desktop, and so does the scale. Throws an Error that says what
    /// is lacking.
    Window(std::optional<Size> size, std::optional<float> scale, Visibility visibility);

    [[nodiscard]] SDL_Window* handle() const { return window_.get(); }

    /// In the units of the mouse.
    [[nodiscard]] Size size() const;
    [[nodiscard]] Size sizeInPixels() const;

    /// How many of the mouse's units stand for a pixel of an ordinary screen.
    [[nodiscard]] float scale() const { return scale_; }

    /// How many pixels one of the mouse's units is.
    [[nodiscard]] float density() const;

    [[nodiscard]] bool isMinimized() const;
    void setTitle(const std::string& title);
    void toggleFullScreen();

    /// Shows the frame.
    void swap() const { SDL_GL_SwapWindow(handle()); }

    /// In seconds: how long the screen shows each frame.
    [[nodiscard]] double framePeriod() const;

private:
    /// SDL's video side, for as long as it exists.
    struct Video {
        Video();
        Video(const Video&) = delete;
        Video& operator=(const Video&) = delete;
        ~Video() { SDL_Quit(); }
    };

    Video video_;
    float scale_;
    std::unique_ptr<SDL_Window, decltype(&SDL_DestroyWindow)> window_{nullptr, SDL_DestroyWindow};
    std::unique_ptr<std::remove_pointer_t<SDL_GLContext>, decltype(&SDL_GL_DeleteContext)> context_{
        nullptr, SDL_GL_DeleteContext};
    std::string title_;
};

} // namespace scenesound::core::view
