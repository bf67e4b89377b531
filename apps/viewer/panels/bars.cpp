#include "apps/viewer/panels/bars.h"

#include "apps/viewer/panels/widgets.h"

namespace scenesound::core::view {

namespace {

void showMenu(const Menu& menu)
{
    if (!ImGui::BeginMenu(menu.name)) {
        return;
    }
    for (const std::vector<Command>& group : menu.groups) {
        if (&group != &menu.groups.front()) {
            ImGui::Separator();
        }
        for (const Command& command : group) {
            if (ImGui::MenuItem(command.name, command.shortcutName().c_str(), command.isOn(),
                                command.isPossible())) {
                command.run();
            }
        }
    }
    ImGui::EndMenu();
}

void showViewpointMenu(Pilot& pilot)
{
    if (!ImGui::BeginMenu("Viewpoints")) {
        return;
    }
    const std::vector<Viewpoint*> viewpoints = pilot.viewpoints();
    if (viewpoints.empty()) {
        showText("This world has none", faintColor());
    }
    for (Viewpoint* viewpoint : viewpoints) {
        ImGui::PushID(viewpoint);
        if (ImGui::MenuItem(shortened(labelOf(*viewpoint), ems(30)).c_str(), nullptr,
                            viewpoint == pilot.boundViewpoint())) {
            pilot.goTo(*viewpoint);
        }
        ImGui::PopID();
    }
    ImGui::EndMenu();
}

struct Indicator {
    std::string text;
    ImVec4 color;
    bool* shows = nullptr; ///< What a click on it turns on or off.
};

std::vector<Indicator> indicatorsOf(Workbench& bench)
{
    Browser& browser = bench.browser;
    std::vector<Indicator> indicators;
    if (const Recorder& recorder = browser.desk().recorder(); recorder.isRecording()) {
        indicators.push_back(
            {"Recording " + withUnit(std::floor(recorder.duration()), 0, "s"), errorColor});
    }
    if (browser.lacksDevice()) {
        indicators.push_back({"No sound device: silent", warningColor});
    } else if (browser.desk().isAllMuted()) {
        indicators.push_back({"Muted", warningColor});
    }
    if (const std::size_t count = browser.notices().warnings.size(); count > 0) {
        indicators.push_back({std::to_string(count) + (count == 1 ? " warning" : " warnings"),
                              warningColor, &bench.showsWarnings});
    }
    indicators.push_back({"F1: keys", faintColor(), &bench.showsKeys});
    return indicators;
}

std::string whereabouts(Pilot& pilot)
{
    constexpr std::array modes{"Examine", "Walk", "Fly", "No navigation"};
    std::string text = modes[static_cast<std::size_t>(pilot.navigator().mode())];
    if (const Viewpoint* bound = pilot.boundViewpoint();
        bound != nullptr && !bound->description().empty()) {
        text.append("  ·  ").append(bound->description());
    }
    return text;
}

} // namespace

void showMenuBar(const std::vector<Menu>& menus, Browser& browser)
{
    if (ImGui::BeginMainMenuBar()) {
        for (const Menu& menu : menus) {
            showMenu(menu);
            if (std::string_view(menu.name) == "Navigation") {
                showViewpointMenu(browser.pilot());
            }
        }
        ImGui::EndMainMenuBar();
    }
}

void showStatusBar(Workbench& bench)
{
    const ImVec2 screen = ImGui::GetIO().DisplaySize;
    ImGui::SetNextWindowPos({0, screen.y - ImGui::GetFrameHeight()});
    ImGui::SetNextWindowSize({screen.x, ImGui::GetFrameHeight()});
    ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, 0);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowMinSize, {0, 0});
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding,
                        {ems(0.75F), ImGui::GetStyle().FramePadding.y});
    ImGui::PushStyleColor(ImGuiCol_WindowBg, ImGui::GetStyleColorVec4(ImGuiCol_MenuBarBg));
    ImGui::Begin("Status", nullptr,
                 ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove |
                     ImGuiWindowFlags_NoFocusOnAppearing | ImGuiWindowFlags_NoScrollWithMouse);
    ImGui::PopStyleColor();
    ImGui::PopStyleVar(3);

    const std::vector<Indicator> indicators = indicatorsOf(bench);
    float left = screen.x + ems(0.75F);
    for (const Indicator& indicator : indicators) {
        left -= ImGui::CalcTextSize(indicator.text.c_str()).x + ems(1.5F);
    }

    const std::string_view news = bench.browser.notices().news();
    showText(shortened(news.empty() ? whereabouts(bench.browser.pilot()) : std::string(news),
                       left - ems(2)),
             news.empty() ? faintColor() : accentColor);
    for (const Indicator& indicator : indicators) {
        ImGui::SameLine(left);
        showText(indicator.text, indicator.color);
        left += ImGui::GetItemRectSize().x + ems(1.5F);
        if (indicator.shows != nullptr && ImGui::IsItemClicked()) {
            *indicator.shows = !*indicator.shows;
        }
    }
    ImGui::End();
}

} // namespace scenesound::core::view
