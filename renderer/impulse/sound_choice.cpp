#include "renderer/impulse/sound_choice.h"

#include "nodes/sound/placed_sound.h"
#include "renderer/engine/node_catalog.h"
#include "scenegraph/text.h"

#include <algorithm>

namespace scenesound::core {
namespace {

using PlacedSources = std::vector<const SoundSource*>;

/// The tree's Sounds in their order, and what a user can call them.
class SoundNames {
public:
    explicit SoundNames(const SoundTree& tree)
        : catalog_(NodeCatalog::of<PlacedSound>(tree.scene(), "Sound"))
    {
        std::ranges::remove_copy_if(tree.sources(), std::back_inserter(all_),
                                    &SoundSource::isDestination);
    }

    [[nodiscard]] const PlacedSources& all() const { return all_; }

    [[nodiscard]] std::string nameOf(const SoundSource& source) const
    {
        const std::optional<std::size_t> index = catalog_.indexOf(source.node());
        const std::string name = index ? catalog_.nameOf(*index) : "@";
        const bool isClear = !name.starts_with('@') && placesOf(source.node()).size() == 1;
        return isClear ? name : numberOf(std::ranges::find(all_, &source) - all_.begin());
    }

    [[nodiscard]] PlacedSources find(std::string_view name) const
    {
        for (std::ptrdiff_t index = 0; const SoundSource* source : all_) {
            if (name == numberOf(index++)) {
                return {source};
            }
        }
        if (name.starts_with('@') || !catalog_.knows(name)) {
            throw ArgumentError("no Sound is named or described as " + inQuotes(name) +
                                "; the scene has " + list());
        }

        PlacedSources places = placesOf(catalog_.find(name));
        if (places.empty()) {
            throw ArgumentError("the Sound " + inQuotes(name) +
                                " stands nowhere in the scene, which has " + list());
        }
        return places;
    }

private:
    static std::string numberOf(std::ptrdiff_t index)
    {
        return std::string("@").append(std::to_string(index + 1));
    }

    [[nodiscard]] PlacedSources placesOf(const Node& sound) const
    {
        PlacedSources places;
        std::ranges::copy_if(all_, std::back_inserter(places),
                             [&](const SoundSource* source) { return &source->node() == &sound; });
        return places;
    }

    [[nodiscard]] std::string list() const
    {
        constexpr std::size_t longest = 400;
        std::string names;
        for (const SoundSource* source : all_) {
            if (names.size() > longest) {
                return names + ", ...";
            }
            appendToList(names, nameOf(*source));
        }
        return names;
    }

    NodeCatalog catalog_;
    PlacedSources all_;
};

/// Whatever it has for a signal, and whether or not that plays.
double gainOfClickFrom(const SoundSource& source, const Vector3& listener)
{
    const SoundNode& sound = source.node();
    if (!sound.isEnabled() || source.place().switchedOutBy() != nullptr) {
        return 0;
    }
    return sound.intensity() * std::abs(sound.gain()) *
           source.attenuation(source.foremostSplit(listener), listener);
}

} // namespace

SoundChoice chooseSound(const SoundTree& tree, const std::optional<std::string>& name)
{
    const SoundNames names(tree);
    if (names.all().empty()) {
        throw Error("the scene shows no Sound node, so there is no response to take");
    }

    // Of equally loud ones the nearest is taken, and so also where none is in range.
    const Vector3& listener = tree.listener().position();
    const PlacedSources candidates = name ? names.find(trimmed(*name)) : names.all();
    const SoundSource* loudest = std::ranges::max(candidates, {}, [&](const SoundSource* source) {
        return std::pair(gainOfClickFrom(*source, listener),
                         -(source->motion().position() - listener).norm());
    });
    return {loudest->id(), names.nameOf(*loudest), candidates.size()};
}

} // namespace scenesound::core
