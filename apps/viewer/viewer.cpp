#include "apps/viewer/viewer.h"

#include "apps/viewer/opening.h"
#include "apps/viewer/overlays/overlays.h"
#include "apps/viewer/panels/labels.h"
#include "apps/viewer/view.h"
#include "apps/viewer/window/imgui_backends.h"

#include <thread>

namespace scenesound::core::view {

namespace {

std::optional<Size> windowSizeOf(const ViewOptions& options)
{
    return options.size ? std::optional(Size{(*options.size)[0], (*options.size)[1]})
                        : std::nullopt;
}

/// Such a key reaches the interface as text.
bool isPlainCharacter(const SDL_Keysym& key)
{
    return key.sym >= SDLK_SPACE && key.sym < SDLK_DELETE && (key.mod & KMOD_CTRL) == 0;
}

Picture::Settings pictureSettingsFor(const Window& window)
{
    Picture::Settings settings;
    settings.size = window.sizeInPixels();
    settings.samples = isSoftwareRenderer() ? 0 : 4;
    return settings;
}

} // namespace

Viewer::Viewer(const ViewOptions& options)
    : window_(windowSizeOf(options), options.scale, Window::Visibility::Shown),
      browser_(options, pictureSettingsFor(window_)),
      interface_(browser_, window_, options.overlays)
{
    if (options.fitsWorld) {
        sizePicture();
        browser_.picture().renderFrame();
        browser_.pilot().fit();
    }
}

bool Viewer::runFrame()
{
    takeEvents();

    sizePicture();
    const bool isHidden = browser_.picture().settings.isHidden;
    const Workbench& bench = interface_.bench();
    browser_.step(controls_.takeSteering(),
                  !isHidden && (bench.showsSounds || bench.overlays.isAny()));
    if (!isHidden) {
        present();
    }

    const std::string name = browser_.file().filename();
    window_.setTitle(name.empty() ? "scenesound" : name + " - scenesound");
    return !isClosed_ && !bench.isClosing;
}

void Viewer::sizePicture()
{
    Picture::Settings& settings = browser_.picture().settings;
    settings.size = {static_cast<int>(std::ceil(interface_.freeWidth() * window_.density())),
                     window_.sizeInPixels().height};
    settings.pixelScale = window_.scale() * window_.density();
    settings.isHidden = window_.isMinimized();
}

/// The interface sees only how keys and the mouse stand at each frame. So an event waits for the
/// next if it would hide another: the end of a key's tap, or a click where the mouse has just come.
void Viewer::takeEvents()
{
    std::set<SDL_Scancode> pressed;
    bool hasMouseMoved = false;

    SDL_PumpEvents();
    for (SDL_Event event;
         SDL_PeepEvents(&event, 1, SDL_PEEKEVENT, SDL_FIRSTEVENT, SDL_LASTEVENT) > 0;) {
        const bool isKey = event.type == SDL_KEYDOWN || event.type == SDL_TEXTINPUT;
        const bool endsTap = event.type == SDL_KEYUP && pressed.contains(event.key.keysym.scancode);
        if (endsTap || (isKey && interface_.isUnready() && !window_.isMinimized()) ||
            (event.type == SDL_MOUSEBUTTONDOWN && hasMouseMoved)) {
            return;
        }

        SDL_PeepEvents(&event, 1, SDL_GETEVENT, SDL_FIRSTEVENT, SDL_LASTEVENT);
        hasMouseMoved = hasMouseMoved || event.type == SDL_MOUSEMOTION;
        if (event.type == SDL_KEYDOWN && ImGui::GetIO().WantCaptureKeyboard &&
            !isPlainCharacter(event.key.keysym)) {
            pressed.insert(event.key.keysym.scancode);
        }
        handle(event);
    }
}

void Viewer::handle(const SDL_Event& event)
{
    ImGui_ImplSDL2_ProcessEvent(&event);
    const ImGuiIO& io = ImGui::GetIO();

    if (event.type == SDL_QUIT) {
        isClosed_ = true;
    } else if (event.type == SDL_DROPFILE) {
        const std::unique_ptr<char, decltype(&SDL_free)> file(event.drop.file, SDL_free);
        browser_.open(file.get());
    } else if (event.type == SDL_KEYUP) {
        controls_.releaseKey(event.key.keysym);
    } else if (event.type != SDL_KEYDOWN) {
        controls_.handleMouse(event, !io.WantCaptureMouse);
    } else if (!io.WantCaptureKeyboard && event.key.repeat == 0 &&
               !interface_.press(event.key.keysym)) {
        controls_.pressKey(event.key.keysym);
    }
}

void Viewer::present()
{
    gui_.beginFrame();
    controls_.refresh(!ImGui::GetIO().WantCaptureMouse);

    Picture& picture = browser_.picture();
    const OverlayChoice& overlays = interface_.bench().overlays;
    if (!browser_.hasStopped() && (overlays.isAny() || interface_.highlightedSound() != 0)) {
        const SoundDesk& desk = browser_.desk();
        const double heardTime = browser_.engine().time() - browser_.engine().outputDelay().total();
        const Sketch sketch = sketchSounds({desk.sounds(), desk.history(), desk.propagation(),
                                            heardTime, interface_.highlightedSound(), desk.paths()},
                                           overlays, picture.camera(), picture.rules().avatar.up);
        picture.overlay(sketch);
        showLabels(sketch, picture.camera());
    }
    interface_.show();

    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    if (const RenderTarget* target = picture.target()) {
        target->copyTo(0);
    }
    Gui::endFrame();
    window_.swap();
}

void show(const ViewOptions& options, const std::function<bool()>& shouldStop)
{
    using Clock = std::chrono::steady_clock;
    using Seconds = std::chrono::duration<double>;

    withCoreErrors([&] {
        Viewer viewer(options);
        bool isOpen = viewer.runFrame();
        const Clock::time_point start = Clock::now();
        while (isOpen && !shouldStop() &&
               Seconds(Clock::now() - start).count() < options.duration.value_or(never)) {
            // Where nothing waits for the screen, frames must not run away with the processor.
            const auto earliestNext = Clock::now() + Seconds(0.9 * viewer.window().framePeriod());
            isOpen = viewer.runFrame();
            std::this_thread::sleep_until(earliestNext);
        }
    });
}

} // namespace scenesound::core::view
