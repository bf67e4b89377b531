#include "apps/viewer/panels/file_dialog.h"

#include "apps/viewer/links.h"
#include "apps/viewer/panels/widgets.h"
#include "scenegraph/text.h"

#include <imgui_stdlib.h>

namespace scenesound::core::view {

void FileDialog::open(const std::filesystem::path& neighbour)
{
    std::error_code ignored;
    wantsPopup_ = true;
    enter(is_directory(neighbour.parent_path(), ignored) ? neighbour.parent_path() : ".");
}

void FileDialog::enter(const std::filesystem::path& folder)
{
    std::error_code failure;
    folder_ = weakly_canonical(folder, failure);
    entries_.clear();
    typed_.clear();
    wantsFocus_ = true;
    framesUntilReady_ = 4;

    for (std::filesystem::directory_iterator entry(folder_, failure), end; !failure && entry != end;
         entry.increment(failure)) {
        std::error_code ignored;
        const std::string name = entry->path().filename();
        const bool isFile = !entry->is_directory(ignored);
        if (showsAll_ || (!name.starts_with('.') && (!isFile || isNamedAsWorld(name)))) {
            entries_.push_back({isFile, name});
        }
    }
    trouble_ = failure ? failure.message() : "";

    std::ranges::sort(entries_, {}, [](const Entry& entry) {
        return std::pair(entry.isFile, lowerCase(entry.name));
    });
    if (folder_.has_relative_path()) {
        entries_.insert(entries_.begin(), {false, ".."});
    }
}

std::optional<std::filesystem::path> FileDialog::show()
{
    constexpr const char* title = "Open a world";
    framesUntilReady_ = std::max(framesUntilReady_ - 1, 0);
    if (std::exchange(wantsPopup_, false)) {
        ImGui::OpenPopup(title);
    }
    centreNextWindow(38, 28);
    if (!ImGui::BeginPopupModal(title, nullptr, ImGuiWindowFlags_NoResize)) {
        return std::nullopt;
    }

    showParagraph(printable(folder_.string()), faintColor());
    if (!trouble_.empty()) {
        showParagraph(printable(trouble_), errorColor);
    }
    std::optional<std::filesystem::path> choice = showEntries();

    ImGui::SetNextItemWidth(-1);
    if (std::exchange(wantsFocus_, false)) {
        ImGui::SetKeyboardFocusHere();
    }
    const bool isEntered = ImGui::InputTextWithHint("##name", "A name, a path or an address",
                                                    &typed_, ImGuiInputTextFlags_EnterReturnsTrue);
    if (ImGui::Checkbox("All files", &showsAll_)) {
        enter(folder_);
    }
    ImGui::SameLine(ImGui::GetWindowContentRegionMax().x - ems(10.5F));
    const bool isCancelled = ImGui::Button("Cancel", {ems(5), 0}) ||
                             ImGui::IsKeyPressed(ImGui::GetKeyIndex(ImGuiKey_Escape));
    ImGui::SameLine();
    if ((ImGui::Button("Open", {-1, 0}) || isEntered) && !typed_.empty()) {
        choice = accept(typed_);
    }

    if (choice || isCancelled) {
        ImGui::CloseCurrentPopup();
    }
    ImGui::EndPopup();
    return choice;
}

std::optional<std::filesystem::path> FileDialog::showEntries()
{
    std::optional<std::string> opened;
    ImGui::BeginChild("entries", {0, -2 * ImGui::GetFrameHeightWithSpacing()}, true);
    for (const Entry& entry : entries_) {
        const ImVec2 corner = ImGui::GetCursorPos();
        ImGui::PushID(&entry);
        if (ImGui::Selectable("##entry", entry.name == typed_,
                              ImGuiSelectableFlags_AllowDoubleClick)) {
            typed_ = entry.name;
            opened = ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left) ? std::optional(entry.name)
                                                                        : std::nullopt;
        }
        ImGui::PopID();
        ImGui::SetCursorPos(corner);
        showText(printable(entry.name) + (entry.isFile ? "" : "/"),
                 entry.isFile ? ImGui::GetStyleColorVec4(ImGuiCol_Text) : accentColor);
    }
    ImGui::EndChild();
    return opened ? accept(*opened) : std::nullopt;
}

std::optional<std::filesystem::path> FileDialog::accept(const std::string& name)
{
    if (isRemote(name)) {
        return name;
    }
    const char* home = std::getenv("HOME");
    const bool isAtHome = home != nullptr && (name == "~" || name.starts_with("~/"));
    const std::filesystem::path path = folder_ / (isAtHome ? home + name.substr(1) : name);

    std::error_code ignored;
    if (is_directory(path, ignored)) {
        enter(path);
        return std::nullopt;
    }
    if (!exists(path, ignored)) {
        trouble_ = "There is no " + inQuotes(name);
        wantsFocus_ = true;
        return std::nullopt;
    }
    return path;
}

} // namespace scenesound::core::view
