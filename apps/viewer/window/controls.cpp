#include "apps/viewer/window/controls.h"

namespace scenesound::core::view {

Controls::Controls(Browser& browser, const Window& window)
    : browser_(browser),
      window_(window), cursors_{
                           Cursor(SDL_CreateSystemCursor(SDL_SYSTEM_CURSOR_ARROW), SDL_FreeCursor),
                           Cursor(SDL_CreateSystemCursor(SDL_SYSTEM_CURSOR_HAND), SDL_FreeCursor),
                           Cursor(SDL_CreateSystemCursor(SDL_SYSTEM_CURSOR_SIZEALL),
                                  SDL_FreeCursor)}
{
}

void Controls::pressKey(const SDL_Keysym& key)
{
    if ((key.mod & KMOD_CTRL) == 0) {
        held_.set(key.scancode);
        tapped_.set(key.scancode);
    }
}

void Controls::releaseKey(const SDL_Keysym& key)
{
    held_.reset(key.scancode);
}

void Controls::handleMouse(const SDL_Event& event, bool isOnPicture)
{
    if (event.type == SDL_MOUSEMOTION) {
        move(event.motion);
    } else if (event.type == SDL_MOUSEBUTTONDOWN && isOnPicture) {
        press(event.button);
    } else if (event.type == SDL_MOUSEBUTTONUP) {
        release(event.button);
    } else if (event.type == SDL_MOUSEWHEEL && isOnPicture) {
        steering_.wheel += event.wheel.preciseY;
    } else if (event.type == SDL_WINDOWEVENT && event.window.event == SDL_WINDOWEVENT_LEAVE &&
               !browser_.pointer().isPressed() && !steeringButton_) {
        mouse_.reset();
        needsPointing_ = true;
    }
}

void Controls::move(const SDL_MouseMotionEvent& motion)
{
    const Vector2 place(motion.x, motion.y);
    if (steeringButton_ && mouse_) {
        Vector2& drag =
            steeringButton_ == SDL_BUTTON_LEFT ? steering_.primaryDrag : steering_.secondaryDrag;
        drag += (place - *mouse_) / window_.size().height;
    }
    mouse_ = place;
    needsPointing_ = true;
}

void Controls::press(const SDL_MouseButtonEvent& button)
{
    if (steeringButton_ || browser_.pointer().isPressed()) {
        return;
    }
    mouse_ = Vector2(button.x, button.y);
    point(true);
    if (button.button != SDL_BUTTON_LEFT || !browser_.press()) {
        steeringButton_ = button.button;
    }
}

void Controls::release(const SDL_MouseButtonEvent& button)
{
    if (steeringButton_ == button.button) {
        steeringButton_.reset();
    } else if (button.button == SDL_BUTTON_LEFT && browser_.pointer().isPressed()) {
        if (needsPointing_) {
            point(true);
        }
        browser_.release();
    }
    needsPointing_ = true;
}

void Controls::point(bool isOnPicture)
{
    const Size size = browser_.picture().camera().size;
    const bool points =
        mouse_ && !steeringButton_ && (isOnPicture || browser_.pointer().isPressed());
    browser_.pointAt(points ? std::optional<Vector2>((mouse_->array() + 0.5) * window_.density() /
                                                     Eigen::Array2d(size.width, size.height))
                            : std::nullopt);
    needsPointing_ = false;
    wasOnPicture_ = isOnPicture;
    pointedFrom_ = browser_.picture().camera().pose;
}

Steering Controls::takeSteering()
{
    Steering steering = std::exchange(steering_, {});
    steering.thrust = {
        axis({SDL_SCANCODE_D}, {SDL_SCANCODE_A}), axis({SDL_SCANCODE_E}, {SDL_SCANCODE_Q}),
        axis({SDL_SCANCODE_S, SDL_SCANCODE_DOWN}, {SDL_SCANCODE_W, SDL_SCANCODE_UP})};
    steering.turn = axis({SDL_SCANCODE_LEFT}, {SDL_SCANCODE_RIGHT});
    steering.isHurried = axis({SDL_SCANCODE_LSHIFT, SDL_SCANCODE_RSHIFT}, {}) > 0;
    tapped_.reset();
    return steering;
}

double Controls::axis(std::initializer_list<SDL_Scancode> forwards,
                      std::initializer_list<SDL_Scancode> backwards) const
{
    const auto isDown = [this](SDL_Scancode key) { return held_[key] || tapped_[key]; };
    return (std::ranges::any_of(forwards, isDown) ? 1 : 0) -
           (std::ranges::any_of(backwards, isDown) ? 1 : 0);
}

void Controls::refresh(bool isOnPicture)
{
    const bool hasCameraMoved = browser_.picture().camera().pose.matrix() != pointedFrom_.matrix();
    if (needsPointing_ || isOnPicture != wasOnPicture_ ||
        (hasCameraMoved && !browser_.pointer().isPressed())) {
        point(isOnPicture);
    }

    const Pointer::Cue cue = browser_.pointer().cue();
    SDL_Cursor* cursor = cursors_[cue == Pointer::Cue::None ? 0 : 1].get();
    if (cue == Pointer::Cue::Drag) {
        cursor = cursors_[2].get();
    }
    if (cursor != SDL_GetCursor()) {
        SDL_SetCursor(cursor);
    }
}

} // namespace scenesound::core::view
