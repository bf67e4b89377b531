#include "apps/viewer/panels/interface.h"

#include "apps/viewer/panels/bars.h"
#include "apps/viewer/panels/widgets.h"
#include "apps/viewer/window/gui.h"
#include "scenegraph/text.h"

namespace scenesound::core::view {

namespace {

constexpr ImGuiWindowFlags fixedWindow =
    ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoCollapse;
constexpr ImGuiWindowFlags bareWindow =
    fixedWindow | ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoFocusOnAppearing;

/// Keys that mean the same on any keyboard become one.
SDL_Keycode plainKeyOf(const SDL_Keysym& key)
{
    if (key.scancode >= SDL_SCANCODE_1 && key.scancode <= SDL_SCANCODE_9) {
        return SDLK_1 + (key.scancode - SDL_SCANCODE_1);
    }
    if (key.sym == SDLK_EQUALS || key.sym == SDLK_KP_PLUS) {
        return SDLK_PLUS;
    }
    return key.sym == SDLK_KP_MINUS ? SDLK_MINUS : key.sym;
}

void showKey(std::string_view keys, std::string_view meaning)
{
    const float left = ImGui::GetCursorPosX();
    showText(keys, accentColor);
    ImGui::SameLine();
    ImGui::SetCursorPosX(left + ems(6.5F));
    showParagraph(meaning);
}

void showKeysOf(const Menu& menu)
{
    for (const std::vector<Command>& group : menu.groups) {
        for (const Command& command : group) {
            showKey(command.shortcutName(), command.name);
        }
    }
    ImGui::Dummy({0, ems(0.4F)});
}

void showSteeringKeys()
{
    showKey("W S, ↑ ↓", "Forwards and back");
    showKey("A D", "Sideways");
    showKey("← →", "Turn");
    showKey("Q E", "Down and up");
    showKey("Shift", "Hurry");
    showKey("Drag", "Look round, or turn a model");
    showKey("Right drag", "Move");
    showKey("Wheel", "Nearer and further");
    showKey("Click", "Buttons, handles, links");
    ImGui::Dummy({0, ems(0.4F)});
}

} // namespace

Interface::Interface(Browser& browser, Window& window, const OverlayChoice& overlays)
    : bench_{browser, window, overlays}
{
    constexpr float narrowestWithPanel = 1000;
    bench_.showsSounds =
        static_cast<float>(window.size().width) >= narrowestWithPanel * window.scale();
}

bool Interface::press(const SDL_Keysym& key)
{
    if (key.sym == SDLK_ESCAPE) {
        bench_.showsKeys = false;
        bench_.showsWarnings = false;
        bench_.browser.notices().error.clear();
        return true;
    }

    const bool hasControl = (key.mod & KMOD_CTRL) != 0;
    for (const Menu& menu : menus_) {
        for (const std::vector<Command>& group : menu.groups) {
            const auto found = std::ranges::find_if(group, [&](const Command& command) {
                return command.shortcut.key == plainKeyOf(key) &&
                       command.shortcut.needsControl == hasControl;
            });
            if (found != group.end() && found->isPossible() &&
                (key.mod & (KMOD_LALT | KMOD_GUI)) == 0) {
                found->run();
                return true;
            }
        }
    }
    return false;
}

void Interface::show()
{
    Browser& browser = bench_.browser;
    lightUpDarkWorld();
    showMenuBar(menus_, browser);
    showStatusBar(bench_);
    showSounds();
    showWelcome();
    showWarnings();
    showError();
    showKeys();
    showOfferedPage();
    if (const auto file = bench_.fileDialog.show()) {
        browser.open(*file);
    }

    const std::string description = browser.pointer().description();
    if (!description.empty() && !browser.pointer().isPressed()) {
        ImGui::BeginTooltip();
        showText(shortened(description, ems(40)));
        ImGui::EndTooltip();
    }
}

/// A black window would look like a failure.
void Interface::lightUpDarkWorld()
{
    Browser& browser = bench_.browser;
    if (std::exchange(lastFile_, browser.file()) != browser.file() && !browser.hasStopped() &&
        !bench_.overlays.isAny() && browser.picture().displayList().bounds().isEmpty() &&
        !browser.engine().sounds().empty()) {
        bench_.overlays = OverlayChoice::all(true);
        browser.notices().tell("This world has sounds but no shapes, so the overlays are on");
    }
}

float Interface::freeWidth() const
{
    const bool hasPanel = bench_.showsSounds && !bench_.browser.file().empty();
    const float panel =
        hasPanel ? std::round(SoundsPanel::widthInEms * Gui::fontHeight * bench_.window.scale())
                 : 0;
    return std::max(static_cast<float>(bench_.window.size().width) - panel, 1.0F);
}

void Interface::showSounds()
{
    const ImVec2 screen = ImGui::GetIO().DisplaySize;
    if (freeWidth() < screen.x) {
        ImGui::SetNextWindowPos({freeWidth(), ImGui::GetFrameHeight()});
        ImGui::SetNextWindowSize({screen.x - freeWidth(), screen.y - 2 * ImGui::GetFrameHeight()});
        ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, 0);
        ImGui::Begin("Sounds", nullptr, bareWindow | ImGuiWindowFlags_NoBringToFrontOnFocus);
        ImGui::PopStyleVar();
        soundsPanel_.show(bench_.browser, bench_.overlays);
        ImGui::End();
    }
    highlightedSound_ = soundsPanel_.takeHighlighted();
}

void Interface::showWarnings()
{
    if (!bench_.showsWarnings) {
        return;
    }
    const float bottom = ImGui::GetIO().DisplaySize.y - ImGui::GetFrameHeight() - ems(0.5F);
    ImGui::SetNextWindowPos({ems(0.5F), bottom}, ImGuiCond_Always, {0, 1});
    ImGui::SetNextWindowSize(
        {std::max(freeWidth() - ems(1), ems(16)), std::min(ems(15), bottom / 2)});
    ImGui::Begin("Warnings", &bench_.showsWarnings, fixedWindow);

    const std::vector<Message>& warnings = bench_.browser.notices().warnings;
    if (warnings.empty()) {
        showText("There are none.", faintColor());
    }
    for (const Message& warning : warnings) {
        if (!warning.file.empty()) {
            const std::string name = std::filesystem::path(warning.file).filename();
            showText(printable(warning.line > 0 ? name + ":" + std::to_string(warning.line) : name),
                     warningColor);
            showHint(printable(warning.file));
            ImGui::SameLine();
        }
        showParagraph(printable(warning.text));
    }
    ImGui::End();
}

void Interface::showError()
{
    std::string& error = bench_.browser.notices().error;
    if (error.empty()) {
        return;
    }
    const float width = std::max(freeWidth(), ems(16));
    ImGui::SetNextWindowPos({width / 2, ImGui::GetFrameHeight() + ems(0.75F)}, ImGuiCond_Always,
                            {0.5F, 0});
    ImGui::SetNextWindowSize({std::min(ems(44), width - ems(1.5F)), 0});
    ImGui::PushStyleColor(ImGuiCol_WindowBg, {0.38F, 0.10F, 0.10F, 0.96F});
    ImGui::Begin("Error", nullptr, bareWindow);
    ImGui::PopStyleColor();
    showParagraph(printable(error));
    if (ImGui::Button("Dismiss")) {
        error.clear();
    }
    ImGui::End();
}

void Interface::showKeys()
{
    if (!bench_.showsKeys) {
        return;
    }
    centreNextWindow(44, 0);
    ImGui::Begin("Keys", &bench_.showsKeys, fixedWindow);
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {ems(0.5F), ems(0.15F)});
    if (ImGui::BeginTable("keys", ImGui::GetIO().DisplaySize.x < ems(36) ? 1 : 2)) {
        for (const bool isAboutMoving : {true, false}) {
            ImGui::TableNextColumn();
            if (isAboutMoving) {
                showSteeringKeys();
            }
            for (const Menu& menu : menus_) {
                if (isOneOf(menu.name, {"Navigation", "Help"}) == isAboutMoving) {
                    showKeysOf(menu);
                }
            }
        }
        ImGui::EndTable();
    }
    ImGui::PopStyleVar();
    ImGui::End();
}

void Interface::showWelcome()
{
    if (!bench_.browser.file().empty()) {
        return;
    }
    centreNextWindow(22, 0);
    ImGui::Begin("Welcome", nullptr, bareWindow | ImGuiWindowFlags_NoBringToFrontOnFocus);
    showText("scenesound", accentColor);
    showParagraph("Drop a VRML or X3D file here, to walk through its world and hear it.");
    if (ImGui::Button("Open a world…")) {
        bench_.fileDialog.open({});
    }
    ImGui::End();
}

/// A world never starts another program by itself.
void Interface::showOfferedPage()
{
    constexpr const char* title = "A link to something else";
    std::optional<std::string>& page = bench_.browser.offeredPage;
    if (page && !ImGui::IsPopupOpen(title)) {
        ImGui::OpenPopup(title);
    }
    centreNextWindow(32, 0);
    if (!ImGui::BeginPopupModal(title, nullptr, ImGuiWindowFlags_NoResize)) {
        return;
    }

    const std::string address = page.value_or("");
    showParagraph("This leads to no world:", faintColor());
    showParagraph(printable(displayUrl(address)));
    if (isRemote(address)) {
        if (ImGui::Button("Open in the web browser")) {
            SDL_OpenURL(address.c_str());
            page.reset();
        }
        ImGui::SameLine();
    }
    if (ImGui::Button("Copy")) {
        SDL_SetClipboardText(address.c_str());
        page.reset();
    }
    ImGui::SameLine();
    if (ImGui::Button("Cancel") || ImGui::IsKeyPressed(ImGui::GetKeyIndex(ImGuiKey_Escape)) ||
        !page) {
        page.reset();
        ImGui::CloseCurrentPopup();
    }
    ImGui::EndPopup();
}

} // namespace scenesound::core::view
