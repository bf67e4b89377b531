#include "apps/viewer/window/window.h"

#include "scenegraph/text.h"

namespace scenesound::core::view {

namespace {

/// Where the desktop scales windows itself, as Wayland does, there is nothing left to scale.
float scaleOfDesktop()
{
    constexpr float ordinaryDensity = 96;

    float dotsPerInch = ordinaryDensity;
    if (const char* stated = std::getenv("GDK_SCALE")) {
        dotsPerInch *= std::strtof(stated, nullptr);
    } else if (SDL_GetDisplayDPI(0, nullptr, &dotsPerInch, nullptr) != 0) {
        return 1;
    }
    const bool isX11 = std::string_view(SDL_GetCurrentVideoDriver()) == "x11";
    const float scale = std::floor(4 * dotsPerInch / ordinaryDensity + 0.1F) / 4;
    return isX11 && scale > 1 ? std::min(scale, 4.0F) : 1;
}

Size usualSize(float scale)
{
    const Size ordinary;
    Size size{static_cast<int>(static_cast<float>(ordinary.width) * scale),
              static_cast<int>(static_cast<float>(ordinary.height) * scale)};
    if (SDL_Rect room{}; SDL_GetDisplayUsableBounds(0, &room) == 0) {
        size = {std::min(size.width, room.w), std::min(size.height, room.h)};
    }
    return size;
}

} // namespace

Window::Video::Video()
{
    // Signals are the command's business, and a viewer is no reason to keep a desktop from rest.
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");

    // SDL falls back on drivers that show nothing. That will do only for one who asks for them.
    const auto variable = [](const char* name) {
        const char* value = std::getenv(name);
        return std::string(value != nullptr ? value : "");
    };
    const bool isAskedFor = !variable("SDL_VIDEODRIVER").empty();
    const std::string display =
        variable(variable("DISPLAY").empty() ? "WAYLAND_DISPLAY" : "DISPLAY");
    if ((isAskedFor || !display.empty()) && SDL_Init(SDL_INIT_VIDEO) == 0 &&
        (isAskedFor || !isOneOf(SDL_GetCurrentVideoDriver(), {"offscreen", "dummy"}))) {
        return;
    }

    std::string cause = "neither DISPLAY nor WAYLAND_DISPLAY is set";
    if (isAskedFor) {
        cause = SDL_GetError();
    } else if (!display.empty()) {
        cause = "there is no answer from " + inQuotes(display);
    }
    SDL_Quit();
    throw Error("the viewer needs a display, and " + cause +
                ". 'scenesound play', 'render' and 'map' need none, and xvfb-run gives one for "
                "--screenshot");
}

Window::Window(std::optional<Size> size, std::optional<float> scale, Visibility visibility)
    : scale_(scale ? *scale : scaleOfDesktop())
{
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
    SDL_GL_SetAttribute(SDL_GL_DEPTH_SIZE, 0);

    const auto [width, height] = size ? *size : usualSize(scale_);
    const Uint32 flags =
        SDL_WINDOW_OPENGL | SDL_WINDOW_RESIZABLE |
        (visibility == Visibility::Hidden ? SDL_WINDOW_HIDDEN : SDL_WINDOW_ALLOW_HIGHDPI);
    window_.reset(SDL_CreateWindow("scenesound", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                                   width, height, flags));
    context_.reset(window_ ? SDL_GL_CreateContext(handle()) : nullptr);
    if (!context_) {
        throw Error(std::string("the viewer needs OpenGL 3.3, which this display lacks: ") +
                    SDL_GetError());
    }
    SDL_GL_SetSwapInterval(1);
}

Size Window::size() const
{
    Size size;
    SDL_GetWindowSize(handle(), &size.width, &size.height);
    return {std::max(size.width, 1), std::max(size.height, 1)};
}

Size Window::sizeInPixels() const
{
    Size size;
    SDL_GL_GetDrawableSize(handle(), &size.width, &size.height);
    return {std::max(size.width, 1), std::max(size.height, 1)};
}

float Window::density() const
{
    return static_cast<float>(sizeInPixels().height) / static_cast<float>(size().height);
}

bool Window::isMinimized() const
{
    return (SDL_GetWindowFlags(handle()) & SDL_WINDOW_MINIMIZED) != 0;
}

void Window::setTitle(const std::string& title)
{
    if (std::exchange(title_, title) != title) {
        SDL_SetWindowTitle(handle(), title.c_str());
    }
}

void Window::toggleFullScreen() // NOLINT(readability-make-member-function-const)
{
    const bool isFull = (SDL_GetWindowFlags(handle()) & SDL_WINDOW_FULLSCREEN) != 0;
    SDL_SetWindowFullscreen(handle(), isFull ? 0 : SDL_WINDOW_FULLSCREEN_DESKTOP);
}

double Window::framePeriod() const
{
    constexpr int usualRate = 60;
    SDL_DisplayMode mode{};
    SDL_GetCurrentDisplayMode(std::max(SDL_GetWindowDisplayIndex(handle()), 0), &mode);
    return 1.0 / (mode.refresh_rate > 0 ? mode.refresh_rate : usualRate);
}

} // namespace scenesound::core::view
