#pragma once

#include "tests/support/background.h"
#include "tests/support/scratch_directory.h"

#include <array>

namespace scenesound::core::test {

/// An X server without a screen, with Mesa's software renderer.
class VirtualDisplay {
public:
    static constexpr int width = 1280;
    static constexpr int height = 720;

    /// The one of this process. It is started at the first call, and DISPLAY then names it.
    static VirtualDisplay& shared();

    /// Runs xdotool with these arguments. Returns whether that has succeeded.
    static bool drive(const std::string& arguments);

    /// Red, green and blue from 0 to 255, as the screen has them now.
    [[nodiscard]] std::array<int, 3> colorAt(int x, int y) const;

    [[nodiscard]] pid_t serverId() const { return server_.id(); }

private:
    VirtualDisplay();

    ScratchDirectory scratch_;
    BackgroundProcess server_;
};

} // namespace scenesound::core::test
