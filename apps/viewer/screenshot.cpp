#include "apps/viewer/input/pilot.h"
#include "apps/viewer/opening.h"
#include "apps/viewer/overlays/overlays.h"
#include "apps/viewer/panels/labels.h"
#include "apps/viewer/view.h"
#include "apps/viewer/window/gui.h"
#include "renderer/extensions/public_space.h"

namespace scenesound::core::view {

namespace {

/// Takes steps as long as a window's frames, and drops the sound that they make.
void runUpTo(double time, scenesound::Engine& engine, SoundHistory& history)
{
    constexpr double framesPerSecond = 60;

    const auto steps = std::max(std::llround(std::ceil(time * framesPerSecond)), 1LL);
    std::vector<float> dropped;
    for (long long step = 0; step <= steps; ++step) {
        engine.advanceTo(time * (static_cast<double>(step) / static_cast<double>(steps)));
        dropped.resize(engine.readyFrames() * engine.channels().size());
        engine.render(dropped);
        if (time - engine.time() <= SoundHistory::memory) {
            history.record(engine.time(), engine.sounds());
        }
    }
}

Image photograph(const ViewOptions& options, double time)
{
    const Size size = options.size ? Size{(*options.size)[0], (*options.size)[1]} : Size();
    const Window window(Size{64, 64}, options.scale.value_or(1), Window::Visibility::Hidden);
    Gui gui(window);

    Notices notices(options.echo);
    scenesound::Engine engine = openEngine(options, Output::Offline, notices);
    if (options.engine.world.listener) {
        engine.setListener(toPose(*options.engine.world.listener));
    }

    const auto picture = std::make_shared<Picture>();
    picture->settings = {.size = size,
                         .samples = 4,
                         .pixelScale = window.scale(),
                         .hasHeadlight = {},
                         .movies = {0, std::chrono::minutes(1)}};
    SoundHistory history;
    runUpTo(time, engine, history);
    engine.attach(picture);
    if (options.fitsWorld) {
        Pilot pilot(engine, *picture);
        pilot.fit();
        pilot.steer({}, 0);
    }
    engine.advanceTo(std::nextafter(time, never)); // A step that takes no time, and draws.

    // Drawing may have brought warnings, which come with the next step.
    engine.detach(*picture);
    engine.advanceTo(time);

    const std::vector<SoundStatus> sounds = engine.sounds();
    const std::vector<SoundPath> paths = engine.paths();
    const Sketch sketch =
        sketchSounds({sounds, history, options.engine.mix.propagation, time, 0, paths},
                     options.overlays, picture->camera(), picture->rules().avatar.up);
    picture->overlay(sketch);

    const RenderTarget result(size, 0);
    picture->target()->copyTo(result);
    gui.beginFrame(size);
    showLabels(sketch, picture->camera());
    Gui::endFrame();
    return result.read();
}

} // namespace

void takeScreenshot(const ViewOptions& options, double time, const std::filesystem::path& file)
{
    withCoreErrors([&] { writePng(photograph(options, time), file); });
}

} // namespace scenesound::core::view
