#include "apps/viewer/window/gui.h"

#include "apps/viewer/panels/widgets.h"
#include "apps/viewer/window/imgui_backends.h"

#include <fontconfig/fontconfig.h>

namespace scenesound::core::view {

namespace {

/// Of the desktop's sans-serif face, if that is one that ImGui can read. Otherwise nothing.
std::string findFontFile()
{
    const std::unique_ptr<FcPattern, decltype(&FcPatternDestroy)> wanted(
        FcNameParse(reinterpret_cast<const FcChar8*>("sans-serif:fontformat=TrueType")),
        FcPatternDestroy);
    FcConfigSubstitute(nullptr, wanted.get(), FcMatchPattern);
    FcDefaultSubstitute(wanted.get());

    FcResult result{};
    const std::unique_ptr<FcPattern, decltype(&FcPatternDestroy)> found(
        FcFontMatch(nullptr, wanted.get(), &result), FcPatternDestroy);
    FcChar8* file = nullptr;
    if (!found || FcPatternGetString(found.get(), FC_FILE, 0, &file) != FcResultMatch) {
        return {};
    }
    const std::string path = reinterpret_cast<const char*>(file);
    std::error_code ignored;
    return path.ends_with(".ttf") && std::filesystem::is_regular_file(path, ignored) ? path : "";
}

void loadFont(float scale, float density)
{
    // Latin, Greek and Cyrillic; punctuation; arrows and mathematics; shapes.
    static constexpr std::array<ImWchar, 9> ranges{0x20,   0x52F,  0x2010, 0x203A, 0x2190,
                                                   0x2212, 0x25A0, 0x25CF, 0};

    ImGuiIO& io = ImGui::GetIO();
    ImFontConfig config;
    config.SizePixels = std::round(Gui::fontHeight * scale * density);
    io.Fonts->Clear();
    if (const std::string file = findFontFile(); file.empty()) {
        io.Fonts->AddFontDefault(&config);
    } else {
        io.Fonts->AddFontFromFileTTF(file.c_str(), config.SizePixels, &config, ranges.data());
    }
    io.FontGlobalScale = 1 / density;
}

void applyStyle(float scale)
{
    ImGuiStyle& style = ImGui::GetStyle();
    style.WindowRounding = style.PopupRounding = 6;
    style.FrameRounding = style.GrabRounding = style.ChildRounding = 4;
    style.WindowBorderSize = 0;
    style.WindowPadding = {12, 10};
    style.FramePadding = {8, 4};
    style.ItemSpacing = {8, 6};
    style.ScrollbarSize = 11;
    style.ScaleAllSizes(scale);

    const auto paint = [&style](std::initializer_list<ImGuiCol> parts, const ImVec4& color) {
        for (const ImGuiCol part : parts) {
            style.Colors[part] = color;
        }
    };
    paint({ImGuiCol_Text}, {0.92F, 0.93F, 0.95F, 1});
    paint({ImGuiCol_TextDisabled}, {0.60F, 0.63F, 0.68F, 1});
    paint({ImGuiCol_WindowBg}, {0.08F, 0.09F, 0.11F, 1});
    paint({ImGuiCol_PopupBg, ImGuiCol_MenuBarBg}, {0.10F, 0.11F, 0.14F, 1});
    paint({ImGuiCol_TitleBg, ImGuiCol_TitleBgActive}, {0.15F, 0.17F, 0.21F, 1});
    paint({ImGuiCol_FrameBg, ImGuiCol_Button, ImGuiCol_Separator, ImGuiCol_Border},
          {0.20F, 0.22F, 0.27F, 1});
    paint(
        {ImGuiCol_FrameBgHovered, ImGuiCol_ButtonHovered, ImGuiCol_HeaderHovered, ImGuiCol_Header},
        {0.27F, 0.31F, 0.39F, 1});
    paint({ImGuiCol_FrameBgActive, ImGuiCol_ButtonActive, ImGuiCol_HeaderActive},
          {0.32F, 0.38F, 0.49F, 1});
    paint({ImGuiCol_CheckMark, ImGuiCol_SliderGrab, ImGuiCol_SliderGrabActive}, accentColor);
    paint({ImGuiCol_ScrollbarBg}, {0, 0, 0, 0});
    paint({ImGuiCol_ModalWindowDimBg}, {0, 0, 0, 0.45F});
}

} // namespace

Gui::Gui(const Window& window) : window_(window)
{
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    ImGui::GetIO().ConfigFlags |= ImGuiConfigFlags_NoMouseCursorChange;
    applyStyle(window.scale());
    ImGui_ImplSDL2_InitForOpenGL(window.handle(), SDL_GL_GetCurrentContext());
    ImGui_ImplOpenGL3_Init("#version 330 core");
}

Gui::~Gui()
{
    ImGui_ImplOpenGL3_Shutdown();
    ImGui_ImplSDL2_Shutdown();
    ImGui::DestroyContext();
}

void Gui::beginFrame(const std::optional<Size>& size)
{
    // The window may have been moved to another screen.
    if (const float density = window_.density(); std::abs(density - density_) > 0.1F) {
        density_ = density;
        loadFont(window_.scale(), density);
        ImGui_ImplOpenGL3_DestroyDeviceObjects();
    }

    ImGui_ImplOpenGL3_NewFrame();
    ImGui_ImplSDL2_NewFrame();
    if (size) {
        ImGui::GetIO().DisplaySize = {static_cast<float>(size->width),
                                      static_cast<float>(size->height)};
    }
    ImGui::NewFrame();
}

void Gui::endFrame()
{
    ImGui::Render();
    ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
}

} // namespace scenesound::core::view
