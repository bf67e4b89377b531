#pragma once

#include "apps/viewer/browser.h"
#include "apps/viewer/window/window.h"

#include <bitset>

namespace scenesound::core::view {

/// Makes the mouse and the keys that the interface leaves alone into steering and pointing.
class Controls {
public:
    Controls(Browser& browser, const Window& window);

    void pressKey(const SDL_Keysym& key);
    void releaseKey(const SDL_Keysym& key);

    /// `isOnPicture` is false where the interface has the mouse.
    void handleMouse(const SDL_Event& event, bool isOnPicture);

    /// All since the last call.
    [[nodiscard]] Steering takeSteering();

    /// After each step: follows what has moved under the mouse, and sets its cursor.
    void refresh(bool isOnPicture);

private:
    using Cursor = std::unique_ptr<SDL_Cursor, decltype(&SDL_FreeCursor)>;

    void move(const SDL_MouseMotionEvent& motion);
    void press(const SDL_MouseButtonEvent& button);
    void release(const SDL_MouseButtonEvent& button);
    void point(bool isOnPicture);

    /// 1 while any of the first keys is down, less 1 while any of the second is.
    [[nodiscard]] double axis(std::initializer_list<SDL_Scancode> forwards,
                              std::initializer_list<SDL_Scancode> backwards) const;

    Browser& browser_;
    const Window& window_;
    std::array<Cursor, 3> cursors_;

    std::bitset<SDL_NUM_SCANCODES> held_;
    std::bitset<SDL_NUM_SCANCODES> tapped_; ///< So that a tap within one frame counts.
    Steering steering_;

    std::optional<Vector2> mouse_; ///< None while it is out of the window.
    std::optional<Uint8> steeringButton_;
    bool needsPointing_ = false;
    bool wasOnPicture_ = false;
    Affine pointedFrom_ = Affine::Identity();
};

} // namespace scenesound::core::view
