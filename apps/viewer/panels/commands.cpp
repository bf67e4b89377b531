#include "apps/viewer/panels/commands.h"

namespace scenesound::core::view {

namespace {

Command switchFor(const char* name, SDL_Keycode key, bool& flag)
{
    return {name, {key}, [&flag] { flag = !flag; }, [&flag] { return flag; }};
}

Menu fileMenu(Workbench& bench)
{
    Browser& browser = bench.browser;
    return {"File",
            {{{"Open…", {SDLK_o, true}, [&] { bench.fileDialog.open(browser.file()); }},
              {.name = "Reload",
               .shortcut = {SDLK_F5},
               .run = [&] { browser.reload(); },
               .isPossible = [&] { return !browser.file().empty(); }},
              {.name = "Back to the last world",
               .shortcut = {SDLK_BACKSPACE},
               .run = [&] { browser.goBack(); },
               .isPossible = [&] { return browser.canGoBack(); }}},
             {{"Quit", {SDLK_q, true}, [&] { bench.isClosing = true; }}}}};
}

Command modeCommand(const char* name, SDL_Keycode key, Mode mode, Browser& browser)
{
    const auto choose = [&browser, name, mode] {
        browser.pilot().navigator().setMode(mode);
        browser.notices().tell(name);
    };
    return {name,
            {key},
            choose,
            [&browser, mode] { return browser.pilot().navigator().mode() == mode; },
            [&browser, mode] { return browser.picture().rules().allows(mode); }};
}

Menu navigationMenu(Browser& browser)
{
    const auto stepViewpoint = [&browser](int steps) {
        browser.pilot().stepViewpoint(steps);
        const Viewpoint* bound = browser.pilot().boundViewpoint();
        browser.notices().tell(bound != nullptr ? labelOf(*bound) : "This world has no Viewpoints");
    };
    const auto changePace = [&browser](double factor) {
        double& pace = browser.pilot().navigator().pace;
        pace = std::clamp(pace * factor, 1.0 / 1024, 1024.0);
        browser.notices().tell("Speed ×" + toText(pace));
    };
    return {"Navigation",
            {{modeCommand("Examine", SDLK_1, Mode::Examine, browser),
              modeCommand("Walk", SDLK_2, Mode::Walk, browser),
              modeCommand("Fly", SDLK_3, Mode::Fly, browser)},
             {{"Faster", {SDLK_PERIOD}, [changePace] { changePace(2); }},
              {"Slower", {SDLK_COMMA}, [changePace] { changePace(0.5); }}},
             {{"Fit the whole world",
               {SDLK_f},
               [&browser] { browser.pilot().fit(); },
               [] { return false; },
               [&browser] { return browser.pilot().navigator().mode() != Mode::None; }},
              {"Back to the Viewpoint", {SDLK_HOME}, [stepViewpoint] { stepViewpoint(0); }},
              {"Next Viewpoint", {SDLK_PAGEDOWN}, [stepViewpoint] { stepViewpoint(1); }},
              {"Previous Viewpoint", {SDLK_PAGEUP}, [stepViewpoint] { stepViewpoint(-1); }}}}};
}

Menu viewMenu(Workbench& bench)
{
    Picture& picture = bench.browser.picture();
    const auto hasHeadlight = [&picture] {
        return picture.settings.hasHeadlight.value_or(picture.rules().hasHeadlight);
    };
    return {"View",
            {{switchFor("Sounds panel", SDLK_TAB, bench.showsSounds),
              switchFor("Warnings", SDLK_F2, bench.showsWarnings)},
             {{"Headlight",
               {SDLK_h},
               [&picture, hasHeadlight] { picture.settings.hasHeadlight = !hasHeadlight(); },
               hasHeadlight},
              {"Full screen", {SDLK_F11}, [&bench] { bench.window.toggleFullScreen(); }}}}};
}

Menu overlaysMenu(OverlayChoice& overlays, Browser& browser)
{
    const auto togglePaths = [&overlays, &browser] {
        overlays.paths = !overlays.paths;
        if (overlays.paths && !hearsShapes(browser.desk().propagation())) {
            browser.notices().tell("There are no paths until Occlusion or Reflections is on");
        }
    };
    return {"Overlays",
            {{{"All overlays, or none",
               {SDLK_o},
               [&] { overlays = OverlayChoice::all(!overlays.isAny()); }}},
             {switchFor("Inner ellipsoids", SDLK_5, overlays.inner),
              switchFor("Outer ellipsoids", SDLK_6, overlays.outer),
              switchFor("Directions", SDLK_7, overlays.direction),
              switchFor("Names and channels", SDLK_8, overlays.splits),
              switchFor("Wavefronts", SDLK_9, overlays.wavefronts),
              {"Paths", {SDLK_0}, togglePaths, [&overlays] { return overlays.paths; }}}}};
}

Menu soundMenu(Browser& browser)
{
    constexpr float step = 3;

    SoundDesk& desk = browser.desk();
    const auto changeVolume = [&browser, &desk](float decibels) {
        desk.setVolume(desk.volume() + decibels);
        browser.notices().tell("Volume " + toText(std::round(desk.volume())) + " dB");
    };
    return {
        "Sound",
        {{{"Louder", {SDLK_PLUS}, [changeVolume] { changeVolume(step); }},
          {"Softer", {SDLK_MINUS}, [changeVolume] { changeVolume(-step); }},
          {"Mute", {SDLK_m}, [&] { desk.toggleAllMuted(); }, [&] { return desk.isAllMuted(); }}},
         {{.name = "Recentre the tracker",
           .shortcut = {SDLK_z},
           .run = [&] { desk.recentre(); },
           .isPossible = [&] { return desk.hasTracker(); }},
          {.name = "Next soundtrack",
           .shortcut = {SDLK_n},
           .run = [&] { desk.playNextSoundtrack(); },
           .isPossible = [&] { return desk.hasSoundtracks(); }}},
         {{"Record",
           {SDLK_r, true},
           [&] { desk.toggleRecording(browser.file()); },
           [&] { return desk.recorder().isRecording(); }}}}};
}

} // namespace

std::string Command::shortcutName() const
{
    return std::string(shortcut.needsControl ? "Ctrl+" : "").append(SDL_GetKeyName(shortcut.key));
}

std::vector<Menu> menusFor(Workbench& bench)
{
    return {fileMenu(bench),
            viewMenu(bench),
            navigationMenu(bench.browser),
            overlaysMenu(bench.overlays, bench.browser),
            soundMenu(bench.browser),
            {"Help", {{switchFor("Keys", SDLK_F1, bench.showsKeys)}}}};
}

} // namespace scenesound::core::view
