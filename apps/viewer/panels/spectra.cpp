#include "apps/viewer/panels/spectra.h"

#include "apps/viewer/panels/widgets.h"

#include <algorithm>
#include <cmath>

namespace scenesound::core::view {

namespace {

/// In hertz, at the two edges. Between them the frequency grows by equal factors.
constexpr float lowestShown = 20;
constexpr float highestShown = 20000;

float frequencyAt(float share)
{
    return lowestShown * std::pow(highestShown / lowestShown, share);
}

/// The highest of the bins that lie nearest to a band.
float levelOfBand(std::span<const float> spectrum, float binWidth, float low, float high)
{
    const auto binAt = [&](float frequency) {
        return std::min(static_cast<std::size_t>(std::lround(frequency / binWidth)),
                        spectrum.size() - 1);
    };
    return std::ranges::max(spectrum.subspan(binAt(low), binAt(high) - binAt(low) + 1));
}

void drawDecades(ImDrawList& canvas, const ImVec2& corner, const ImVec2& size)
{
    for (const auto& [frequency, name] :
         {std::pair(100.0F, "100"), std::pair(1e3F, "1k"), std::pair(1e4F, "10k")}) {
        const float x = corner.x + size.x * std::log(frequency / lowestShown) /
                                       std::log(highestShown / lowestShown);
        canvas.AddLine({x, corner.y}, {x, corner.y + size.y}, ImGui::GetColorU32(ImGuiCol_Border));
        canvas.AddText({x + ems(0.15F), corner.y}, ImGui::GetColorU32(faintColor()), name);
    }
}

void showSpectrum(const scenesound::Engine& engine, const scenesound::Node& analyser)
{
    constexpr int bands = 72;

    const std::string name =
        analyser.name().empty() ? analyser.get("description").string() : analyser.name();
    showText(shortened(name.empty() ? "Analyser" : name, ImGui::GetContentRegionAvail().x),
             accentColor);

    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const ImVec2 size{ImGui::GetContentRegionAvail().x, ems(3.6F)};
    ImGui::Dummy(size);
    const std::vector<float> spectrum =
        ImGui::IsItemVisible() ? engine.spectrum(analyser) : std::vector<float>();
    if (spectrum.empty()) {
        return;
    }

    const auto least = static_cast<float>(analyser.get("minDecibels").number());
    const auto most = std::max(static_cast<float>(analyser.get("maxDecibels").number()), least + 1);
    showHint("From " + withUnit(least, 0, "dB") + " to " + withUnit(most, 0, "dB"));

    ImDrawList& canvas = *ImGui::GetWindowDrawList();
    const float bottom = corner.y + size.y;
    canvas.AddRectFilled(corner, {corner.x + size.x, bottom}, ImGui::GetColorU32(ImGuiCol_FrameBg));
    drawDecades(canvas, corner, size);

    const float binWidth =
        static_cast<float>(engine.rate()) / 2 / static_cast<float>(spectrum.size());
    for (int band = 0; band < bands; ++band) {
        const float left = static_cast<float>(band) / bands;
        const float right = static_cast<float>(band + 1) / bands;
        const float level = levelOfBand(spectrum, binWidth, frequencyAt(left), frequencyAt(right));
        if (level > least) {
            const float height = std::min((level - least) / (most - least), 1.0F) * size.y;
            canvas.AddRectFilled({corner.x + left * size.x, bottom - height},
                                 {corner.x + right * size.x - 1, bottom},
                                 ImGui::GetColorU32(accentColor));
        }
    }
}

} // namespace

void showSpectra(const scenesound::Engine& engine)
{
    for (const scenesound::Node& analyser : engine.analysers()) {
        showSpectrum(engine, analyser);
        ImGui::Separator();
    }
}

} // namespace scenesound::core::view
