#pragma once

#include "apps/viewer/scene/fields.h"

#include <imgui.h>

// Sizes are in ems, the height of the font, so that all is in proportion at any scale.

namespace scenesound::core::view {

inline const ImVec4 accentColor{0.35F, 0.72F, 1.00F, 1};
inline const ImVec4 warningColor{1.00F, 0.76F, 0.30F, 1};
inline const ImVec4 errorColor{1.00F, 0.42F, 0.40F, 1};

inline float ems(float count)
{
    return count * ImGui::GetFontSize();
}

inline ImVec4 toImGui(const Color& color)
{
    return {color[0], color[1], color[2], color[3]};
}

inline const ImVec4& faintColor()
{
    return ImGui::GetStyleColorVec4(ImGuiCol_TextDisabled);
}

// These take any text, also that of an untrusted scene.

void showText(std::string_view text, const ImVec4& color = ImGui::GetStyleColorVec4(ImGuiCol_Text));
void showParagraph(std::string_view text,
                   const ImVec4& color = ImGui::GetStyleColorVec4(ImGuiCol_Text));

/// For the item before, when the mouse is on it.
void showHint(std::string_view text);

/// With an ellipsis in the place of what passes the width.
std::string shortened(std::string_view text, float width);

/// Such as "12.5 m".
std::string withUnit(double number, int decimals, std::string_view unit);

/// A button that is lit while it is on. Returns whether it has been pressed.
bool showSwitch(const char* label, bool isOn, const ImVec4& color);

/// A bar from -60 dB to full scale.
void showMeter(float level, const ImVec2& size, const ImVec4& color);

/// For a window that is to open in the middle, no larger than the screen. A height of 0 fits its
/// content.
void centreNextWindow(float widthInEms, float heightInEms);

} // namespace scenesound::core::view
