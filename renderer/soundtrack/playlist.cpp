#include "renderer/soundtrack/playlist.h"

#include "scenegraph/diagnostics.h"
#include "scenegraph/text.h"

namespace scenesound::core {

std::shared_ptr<Playlist> Playlist::open(std::span<const std::filesystem::path> files)
{
    std::vector<Soundtrack> soundtracks;
    for (const std::filesystem::path& file : files) {
        soundtracks.push_back(Soundtrack::open(file));
    }
    return std::make_shared<Playlist>(std::move(soundtracks));
}

double Playlist::duration() const
{
    double longest = 0;
    for (const Soundtrack& soundtrack : soundtracks_) {
        longest = std::max(longest, soundtrack.duration());
    }
    return longest;
}

Playlist::Choice Playlist::find(std::string_view name) const
{
    for (std::size_t index = 0; index < soundtracks_.size(); ++index) {
        if (name == std::to_string(index + 1)) {
            return index;
        }
    }

    std::string list;
    std::vector<std::size_t> named;
    for (std::size_t index = 0; index < soundtracks_.size(); ++index) {
        const std::filesystem::path& path = soundtracks_[index].path;
        if (isOneOf(name, {path.native(), path.filename().native(), path.stem().native()})) {
            named.push_back(index);
        }
        appendToList(list, std::to_string(index + 1) + " for " + inQuotes(path.native()));
    }
    if (named.size() == 1) {
        return named.front();
    }
    if (name != "none") {
        throw ArgumentError(
            (named.empty() ? "there is no soundtrack " : "several soundtracks are named ") +
            inQuotes(name) + "; give " + list + ", or 'none'");
    }
    return std::nullopt;
}

Playlist::Choice Playlist::choice() const noexcept
{
    const std::size_t index = choice_;
    return index < soundtracks_.size() ? Choice(index) : std::nullopt;
}

bool Playlist::chooseByName(std::string_view name)
{
    try {
        choose(find(name));
        return true;
    } catch (const ArgumentError&) {
        return false;
    }
}

} // namespace scenesound::core
