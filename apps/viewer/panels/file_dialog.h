#pragma once

#include <filesystem>
#include <optional>
#include <vector>

namespace scenesound::core::view {

/// Lets the user choose a world among the files, or type its path or address.
class FileDialog {
public:
    /// Starts in the folder of that file, if it has one.
    void open(const std::filesystem::path& neighbour);

    /// To be called in each frame. Returns the choice once it is made.
    std::optional<std::filesystem::path> show();

    /// For the few frames until it takes what is typed.
    [[nodiscard]] bool isOpening() const { return framesUntilReady_ > 0; }

private:
    struct Entry {
        bool isFile;
        std::string name;
    };

    void enter(const std::filesystem::path& folder);
    [[nodiscard]] std::optional<std::filesystem::path> showEntries();

    /// Enters a folder, and returns a file or an address.
    std::optional<std::filesystem::path> accept(const std::string& name);

    int framesUntilReady_ = 0;
    bool wantsPopup_ = false;
    bool wantsFocus_ = false;
    bool showsAll_ = false;
    std::filesystem::path folder_;
    std::vector<Entry> entries_;
    std::string trouble_;
    std::string typed_;
};

} // namespace scenesound::core::view
