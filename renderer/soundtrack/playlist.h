#pragma once

#include "renderer/soundtrack/soundtrack.h"

#include <atomic>

namespace scenesound::core {

/// The soundtracks that are loaded, and which of them is to be heard. They all run on the one
/// clock, so a switch goes on at the same moment of another.
class Playlist {
public:
    /// An index, or nothing for silence.
    using Choice = std::optional<std::size_t>;

    struct Switch {
        double time = 0; ///< Seconds after the load.
        Choice choice;
    };

    static constexpr std::size_t usualCrossfade = 128;

    /// The first is chosen.
    explicit Playlist(std::vector<Soundtrack> soundtracks) : soundtracks_(std::move(soundtracks)) {}

    /// Throws an Error.
    static std::shared_ptr<Playlist> open(std::span<const std::filesystem::path> files);

    [[nodiscard]] const std::vector<Soundtrack>& soundtracks() const { return soundtracks_; }

    /// In seconds, of the longest.
    [[nodiscard]] double duration() const;

    /// By its number from 1, by its file's name with or without the extension, or as "none". Throws
    /// an ArgumentError that lists them.
    [[nodiscard]] Choice find(std::string_view name) const;

    // These are for any thread.

    [[nodiscard]] Choice choice() const noexcept;
    void choose(Choice choice) noexcept { choice_ = choice.value_or(soundtracks_.size()); }

    /// Returns whether `find` knows the name.
    bool chooseByName(std::string_view name);

    // These are to be set before anything plays.

    /// In a soundtrack's frames: from one baked orientation to the next.
    std::size_t crossfade = usualCrossfade;

    bool loops = false;

    /// In the order of their times.
    std::vector<Switch> switches;

private:
    std::vector<Soundtrack> soundtracks_;
    std::atomic<std::size_t> choice_ = 0;
};

} // namespace scenesound::core
