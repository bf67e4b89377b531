#include "apps/viewer/panels/widgets.h"

#include <charconv>

namespace scenesound::core::view {

void showText(std::string_view text, const ImVec4& color)
{
    ImGui::PushStyleColor(ImGuiCol_Text, color);
    ImGui::TextUnformatted(std::string(text).c_str());
    ImGui::PopStyleColor();
}

void showParagraph(std::string_view text, const ImVec4& color)
{
    ImGui::PushTextWrapPos(0);
    showText(text, color);
    ImGui::PopTextWrapPos();
}

void showHint(std::string_view text)
{
    if (ImGui::IsItemHovered() && !text.empty()) {
        ImGui::BeginTooltip();
        ImGui::PushTextWrapPos(ems(26));
        showText(text);
        ImGui::PopTextWrapPos();
        ImGui::EndTooltip();
    }
}

std::string shortened(std::string_view text, float width)
{
    std::string line(text.substr(0, 1000));
    std::ranges::replace_if(
        line, [](char byte) { return static_cast<unsigned char>(byte) < ' '; }, ' ');
    if (ImGui::CalcTextSize(line.c_str()).x <= width) {
        return line;
    }
    const char* rest = nullptr;
    ImGui::GetFont()->CalcTextSizeA(ems(1), std::max(width - ems(1), 1.0F), 0, line.c_str(),
                                    nullptr, &rest);
    return std::string(line.c_str(), rest) + "…";
}

std::string withUnit(double number, int decimals, std::string_view unit)
{
    constexpr double largestInFull = 1e7;

    std::array<char, 32> digits{};
    const auto format =
        std::abs(number) < largestInFull ? std::chars_format::fixed : std::chars_format::scientific;
    std::string text(digits.data(),
                     std::to_chars(digits.begin(), digits.end(), number, format, decimals).ptr);
    return unit.empty() ? text : text.append(" ").append(unit);
}

bool showSwitch(const char* label, bool isOn, const ImVec4& color)
{
    if (isOn) {
        ImGui::PushStyleColor(ImGuiCol_Button, color);
        ImGui::PushStyleColor(ImGuiCol_ButtonHovered, color);
        ImGui::PushStyleColor(ImGuiCol_Text, {0.05F, 0.05F, 0.07F, 1});
    }
    const bool isPressed = ImGui::Button(label);
    ImGui::PopStyleColor(isOn ? 3 : 0);
    return isPressed;
}

void showMeter(float level, const ImVec2& size, const ImVec4& color)
{
    constexpr float range = 60;
    constexpr float nearlyFull = 0.97F;

    const float decibels = 20 * std::log10(std::max(level, 1e-9F));
    const float share = std::clamp(1 + decibels / range, 0.0F, 1.0F);
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    ImDrawList& list = *ImGui::GetWindowDrawList();
    list.AddRectFilled(corner, {corner.x + size.x, corner.y + size.y},
                       ImGui::GetColorU32(ImGuiCol_FrameBg), size.y / 2);
    if (share > 0) {
        list.AddRectFilled(corner, {corner.x + share * size.x, corner.y + size.y},
                           ImGui::GetColorU32(level > nearlyFull ? errorColor : color), size.y / 2);
    }
    ImGui::Dummy(size);
    showHint(share > 0 ? withUnit(decibels, 0, "dB") : "");
}

void centreNextWindow(float widthInEms, float heightInEms)
{
    const ImVec2 screen = ImGui::GetIO().DisplaySize;
    ImGui::SetNextWindowPos({screen.x / 2, screen.y / 2}, ImGuiCond_Always, {0.5F, 0.5F});
    ImGui::SetNextWindowSize(
        {std::min(ems(widthInEms), screen.x), std::min(ems(heightInEms), screen.y)});
    ImGui::SetNextWindowSizeConstraints({0, 0}, screen);
}

} // namespace scenesound::core::view
