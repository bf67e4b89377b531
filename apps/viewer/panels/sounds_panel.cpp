#include "apps/viewer/panels/sounds_panel.h"

#include "apps/viewer/overlays/overlays.h"
#include "apps/viewer/overlays/paths.h"
#include "apps/viewer/panels/spectra.h"
#include "apps/viewer/panels/widgets.h"
#include "renderer/dsp/bands.h"
#include "scenegraph/text.h"

#include <imgui_stdlib.h>

namespace scenesound::core::view {

namespace {

void showOutputMeters(const SoundDesk& desk)
{
    // Many channels get thin bars, and no names.
    constexpr std::size_t mostNamed = 8;

    const std::vector<Meter>& meters = desk.outputMeters();
    const bool areNamed = meters.size() <= mostNamed && !desk.channels().isAmbisonic;
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {ems(0.5F), areNamed ? 0 : ems(0.1F)});
    for (std::size_t channel = 0; channel < meters.size(); ++channel) {
        const float top = ImGui::GetCursorPosY();
        if (areNamed) {
            showText(nameOfChannel(desk.channels().purposes, channel), faintColor());
            ImGui::SetCursorPos({ems(3), top + ems(0.28F)});
        }
        const float height =
            areNamed ? ems(0.5F)
                     : std::clamp(ems(6) / static_cast<float>(meters.size()), 1.0F, ems(0.4F));
        showMeter(meters[channel].level(), {ImGui::GetContentRegionAvail().x, height},
                  {0.35F, 0.85F, 0.55F, 1});
        if (areNamed) {
            ImGui::SetCursorPosY(top + ems(1));
        }
    }
    ImGui::PopStyleVar();
    ImGui::Spacing();
}

void showCaption(std::string_view text)
{
    ImGui::AlignTextToFramePadding();
    showText(text, faintColor());
    ImGui::SameLine(ems(5.6F));
    ImGui::SetNextItemWidth(-1);
}

void showVolume(SoundDesk& desk)
{
    showCaption("Volume");
    ImGui::SetNextItemWidth(-ems(3.8F));
    if (float volume = desk.volume(); ImGui::SliderFloat(
            "##volume", &volume, SoundDesk::leastVolume, SoundDesk::mostVolume, "%+.0f dB")) {
        desk.setVolume(volume);
    }
    ImGui::SameLine();
    if (showSwitch("Mute", desk.isAllMuted(), warningColor)) {
        desk.toggleAllMuted();
    }
}

void showLayouts(SoundDesk& desk)
{
    showCaption("Layout");
    if (ImGui::BeginCombo("##layout", desk.layout().c_str(), ImGuiComboFlags_HeightLarge)) {
        for (const std::string& name : desk.layouts()) {
            if (ImGui::Selectable(name.c_str(), name == desk.layout())) {
                desk.setLayout(name);
            }
        }
        ImGui::EndCombo();
    }
}

void showAccuracies(Propagation& next)
{
    const bool isPhysical = next.hasDelay || next.hasDoppler;
    const bool isFull =
        isPhysical && next.hasOcclusion && next.hasReflections && next.hasReverberation;
    const auto choose = [&next](bool travels, bool meetsWorld) {
        next.hasDelay = next.hasDoppler = travels;
        next.hasAirAbsorption = next.hasOcclusion = next.hasReflections = next.hasReverberation =
            meetsWorld;
    };

    showCaption("Accuracy");
    if (ImGui::RadioButton("Strict", !isPhysical)) {
        choose(false, false);
        next.hasPrescribedDoppler = true;
    }
    showHint("Only what the standard prescribes");
    ImGui::SameLine(ems(10.4F));
    if (ImGui::RadioButton("Physical", isPhysical && !isFull)) {
        choose(true, false);
    }
    showHint("Sound takes time to travel, and motion shifts its pitch");
    ImGui::SameLine(ems(16.3F));
    if (ImGui::RadioButton("Full", isFull)) {
        choose(true, true);
    }
    showHint("The air and the world's shapes play their part too");
}

void showTravelSwitches(Propagation& next)
{
    showCaption("");
    ImGui::Checkbox("Delay", &next.hasDelay);
    ImGui::SameLine(ems(10.4F));
    if (ImGui::Checkbox("Doppler", &next.hasDoppler)) {
        next.hasPrescribedDoppler = next.hasDoppler;
    }
    ImGui::SameLine(ems(16.3F));
    ImGui::Checkbox("Air", &next.hasAirAbsorption);
    showHint("Distance takes away treble");

    showCaption("Shapes");
    ImGui::Checkbox("Occlusion", &next.hasOcclusion);
    showHint("Shapes stand in the way: sound passes through them, and bends round them");
    ImGui::SameLine(ems(12.6F));
    ImGui::Checkbox("Reflections", &next.hasReflections);
    showHint("The first echoes, each from its own direction");
    showCaption("");
    ImGui::Checkbox("Reverberation", &next.hasReverberation);
    showHint("The space round you rings on");
}

/// Beside the item before. The times are as `Engine::reverberationTimes` gives them.
void showReverberationTime(const std::vector<double>& times)
{
    if (times.size() != bandCount) {
        return;
    }
    const Bands seconds =
        Eigen::Map<const Eigen::Array<double, bandCount, 1>>(times.data()).cast<float>();

    std::string hint = "RT60: the time in which sound falls by 60 dB here";
    for (int band = 0; band < bandCount; ++band) {
        hint.append("\n")
            .append(withUnit(std::ceil(bandCentres()[band]), 0, "Hz: "))
            .append(withUnit(seconds[band], 2, "s"));
    }
    ImGui::SameLine(ems(14.4F));
    showText("RT60 " + withUnit(midBand(seconds), 2, "s"), faintColor());
    showHint(hint);
}

void showTravel(Browser& browser)
{
    SoundDesk& desk = browser.desk();
    Propagation next = desk.propagation();
    showAccuracies(next);
    showTravelSwitches(next);
    showReverberationTime(browser.engine().reverberationTimes());

    const auto switchesOf = [](const Propagation& propagation) {
        return std::array{propagation.hasDelay,         propagation.hasDoppler,
                          propagation.hasAirAbsorption, propagation.hasOcclusion,
                          propagation.hasReflections,   propagation.hasReverberation};
    };
    if (switchesOf(next) != switchesOf(desk.propagation())) {
        desk.setTravel(next);
    }
}

void showKeyToPaths()
{
    using Kind = SoundPath::Kind;
    showCaption("Paths");
    for (const auto& [name, kind] : {std::pair("straight", Kind::Straight),
                                     {"through", Kind::Through},
                                     {"bent", Kind::Bent},
                                     {"echo", Kind::Reflected}}) {
        showText(name, toImGui(colorOfPath(kind)));
        ImGui::SameLine();
    }
    ImGui::NewLine();
}

/// Without what changes with each step or each solo, and would shake the list.
std::string inBrief(std::string reason)
{
    constexpr std::string_view muted = "muted; ";
    constexpr std::string_view outOfRange = "out of range by ";

    reason.erase(0, reason.starts_with("muted") ? muted.size() : 0);
    if (const std::size_t found = reason.find(outOfRange); found != std::string::npos) {
        const std::size_t start = found + outOfRange.size();
        const double excess = std::strtod(&reason[start], nullptr);
        reason.replace(start, reason.find(';', start) - start, withUnit(excess, 1, "m"));
    }
    return reason;
}

void showReadings(const SoundStatus& sound)
{
    const float left = ImGui::GetCursorPosX();
    showText(withUnit(sound.distance, sound.distance < 100 ? 1 : 0, "m"), faintColor());
    showHint("Distance");
    ImGui::SameLine(left + ems(4.4F));
    showText(sound.delay < 1 ? withUnit(1000 * sound.delay, 0, "ms")
                             : withUnit(sound.delay, 2, "s"),
             faintColor());
    showHint("Delay: how long its sound is on the way");
    ImGui::SameLine(left + ems(8.8F));
    showText(std::string("×").append(withUnit(sound.dopplerFactor, 3, "")), faintColor());
    showHint("Doppler factor: the pitch that is heard, over the pitch that is played");
    if (sound.reason.starts_with("muted")) {
        ImGui::SameLine(left + ems(13.2F));
        showText("muted", warningColor);
    } else if (sound.gain > 0) {
        ImGui::SameLine(left + ems(13.2F));
        showText(withUnit(20 * std::log10(sound.gain), 1, "dB"), faintColor());
        showHint("Gain: its intensity, less what the distance takes");
    }
}

} // namespace

void SoundsPanel::show(Browser& browser, const OverlayChoice& overlays)
{
    SoundDesk& desk = browser.desk();
    showOutputMeters(desk);
    showVolume(desk);
    showLayouts(desk);
    showTravel(browser);
    if (overlays.paths && hearsShapes(desk.propagation())) {
        showKeyToPaths();
    }

    showCaption("");
    if (const bool isRecording = desk.recorder().isRecording(); showSwitch(
            isRecording ? "Stop recording###record" : "Record###record", isRecording, errorColor)) {
        desk.toggleRecording(browser.file());
    }
    showHint("Write what is heard to a file");

    ImGui::Separator();
    showSounds(browser);
}

void SoundsPanel::showSounds(Browser& browser)
{
    constexpr std::size_t mostWithoutFilter = 12;
    constexpr std::size_t mostRows = 200;

    const std::vector<SoundStatus>& sounds = browser.desk().sounds();
    if (sounds.empty()) {
        showSpectra(browser.engine());
        showParagraph("This world has no Sound nodes.", faintColor());
        return;
    }
    if (sounds.size() > mostWithoutFilter || !filter_.empty()) {
        ImGui::SetNextItemWidth(-1);
        ImGui::InputTextWithHint(
            "##filter", ("Find among " + std::to_string(sounds.size()) + " sounds").c_str(),
            &filter_);
    }

    ImGui::BeginChild("sounds");
    showSpectra(browser.engine());
    const std::string wanted = lowerCase(filter_);
    std::size_t rows = 0;
    for (const SoundStatus& sound : sounds) {
        const bool matches =
            wanted.empty() ||
            lowerCase(nameOf(sound) + " " + sound.url).find(wanted) != std::string::npos;
        if (matches && ++rows <= mostRows) {
            showSound(sound, browser);
        }
    }
    if (rows > mostRows) {
        showParagraph("There are " + std::to_string(rows - mostRows) + " more. Find them by name.",
                      faintColor());
    }
    ImGui::EndChild();
}

void SoundsPanel::showSound(const SoundStatus& sound, Browser& browser)
{
    SoundDesk& desk = browser.desk();
    const ImVec4 color = toImGui(colorOfSound(sound.id));
    const float width = ImGui::GetContentRegionAvail().x;
    const float nameWidth = width - ems(6.6F);

    ImGui::PushID(static_cast<int>(sound.id));
    ImGui::BeginGroup();
    ImGui::AlignTextToFramePadding();
    showText(shortened(nameOf(sound), nameWidth), color);
    showHint(sound.url);

    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {ems(0.2F), ems(0.25F)});
    ImGui::SameLine(nameWidth + ems(0.2F));
    if (showSwitch("M", desk.isMuted(sound.id), warningColor)) {
        desk.toggleMute(sound.id);
    }
    showHint("Mute");
    ImGui::SameLine();
    if (showSwitch("S", desk.isSoloed(sound.id), accentColor)) {
        desk.toggleSolo(sound.id);
    }
    showHint("Solo");
    ImGui::SameLine();
    ImGui::BeginDisabled(!sound.isPlaced);
    if (ImGui::Button("Go", {-1, 0})) {
        browser.pilot().visit(sound);
    }
    ImGui::EndDisabled();
    showHint("Take me there");

    showMeter(desk.levelOf(sound.id), {width, ems(0.3F)},
              sound.reason.starts_with("muted") ? faintColor() : color);
    if (sound.isPlaced) {
        showReadings(sound);
    }
    if (const std::string reason = inBrief(sound.reason); !reason.empty()) {
        showParagraph(printable(reason), {0.80F, 0.72F, 0.58F, 1});
        showHint(printable(sound.reason));
    }
    ImGui::PopStyleVar();
    ImGui::EndGroup();

    if (ImGui::IsWindowHovered() &&
        ImGui::IsMouseHoveringRect(ImGui::GetItemRectMin(), ImGui::GetItemRectMax())) {
        highlighted_ = sound.id;
    }
    ImGui::Separator();
    ImGui::PopID();
}

} // namespace scenesound::core::view
