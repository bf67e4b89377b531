#include "tests/support/virtual_display.h"

#include <fstream>
#include <stdexcept>

namespace scenesound::core::test {

VirtualDisplay& VirtualDisplay::shared()
{
    static VirtualDisplay display;
    return display;
}

VirtualDisplay::VirtualDisplay()
    : server_("Xvfb -displayfd 1 -nolisten tcp -noreset -dpi 96 -screen 0 " +
              std::to_string(width) + "x" + std::to_string(height) + "x24 -fbdir '" +
              scratch_.path().string() + "' 2>/dev/null >'" +
              scratch_.write("number", "").string() + "'")
{
    if (!eventually([this] { return readFile(scratch_ / "number").ends_with('\n'); })) {
        throw std::runtime_error("cannot start Xvfb");
    }
    setenv(
        "DISPLAY",
        std::string(":").append(std::to_string(std::stoi(readFile(scratch_ / "number")))).c_str(),
        1);
    setenv("LIBGL_ALWAYS_SOFTWARE", "1", 1);
    setenv("MESA_SHADER_CACHE_DIR", scratch_.path().c_str(), 1);

    // Nothing is to reach the desktop that the tests may be run from.
    setenv("DBUS_SESSION_BUS_ADDRESS", "disabled:", 1);
    for (const char* name : {"WAYLAND_DISPLAY", "SDL_VIDEODRIVER", "GDK_SCALE", "XMODIFIERS"}) {
        unsetenv(name);
    }
}

bool VirtualDisplay::drive(const std::string& arguments)
{
    return BackgroundProcess("xdotool " + arguments + " >/dev/null 2>&1").wait() == 0;
}

/// The screen's file ends with its pixels: blue, green, red and a spare byte.
std::array<int, 3> VirtualDisplay::colorAt(int x, int y) const
{
    std::ifstream screen(scratch_ / "Xvfb_screen0", std::ios::binary);
    screen.seekg(std::streamoff{4} * ((y - height) * width + x), std::ios::end);
    const int blue = screen.get();
    const int green = screen.get();
    return {screen.get(), green, blue};
}

} // namespace scenesound::core::test
