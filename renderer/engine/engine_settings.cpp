#include "renderer/engine/engine_settings.h"

#include "renderer/extensions/foreign_renderer.h"
#include "renderer/extensions/foreign_strategy.h"
#include "renderer/native/native_renderer.h"
#include "renderer/openal/openal_renderer.h"
#include "renderer/soundtrack/playlist.h"
#include "scenegraph/text.h"

#include <ctime>
#include <random>

namespace scenesound::core {

BackEndFactory backEndNamed(const std::string& name, const Extensions& extensions)
{
    if (const auto found = extensions.backEnds.find(name); found != extensions.backEnds.end()) {
        return [name, make = found->second](const MixSettings& settings) {
            auto renderer = make ? make() : nullptr;
            if (!renderer) {
                throw ArgumentError("the back end " + inQuotes(name) +
                                    " has made no SoundRenderer");
            }
            return std::make_unique<ForeignRenderer>(settings, std::move(renderer));
        };
    }
    if (name == "native") {
        return
            [](const MixSettings& settings) { return std::make_unique<NativeRenderer>(settings); };
    }
    if (name == "openal") {
        return
            [](const MixSettings& settings) { return std::make_unique<OpenAlRenderer>(settings); };
    }

    std::string names = "native, openal";
    for (const auto& [known, make] : extensions.backEnds) {
        appendToList(names, known);
    }
    throw ArgumentError("there is no back end named " + inQuotes(name) + "; there are " + names);
}

void EngineSettings::extend(const Extensions& extensions, const std::string& backEndName,
                            const std::optional<std::string>& split)
{
    const auto isEmpty = [](const auto& entry) { return entry == nullptr; };
    if (std::ranges::any_of(extensions.stages, isEmpty) ||
        std::ranges::any_of(extensions.strategies, isEmpty)) {
        throw ArgumentError("a stage factory or a split strategy is null");
    }

    mix.stages.insert(mix.stages.end(), extensions.stages.begin(), extensions.stages.end());
    backEnd = backEndNamed(backEndName, extensions);

    SplitSelector& splits = world.sound.splits;
    for (const auto& strategy : extensions.strategies) {
        splits.add(std::make_shared<ForeignStrategy>(strategy));
    }
    try {
        if (split) {
            splits.prefer(*split);
        }
    } catch (const std::invalid_argument& error) {
        std::string names;
        for (const std::string& name : splits.names()) {
            appendToList(names, name);
        }
        throw ArgumentError(error.what() + ("; there are " + names));
    }
}

void EngineSettings::track(const TrackerSettings& settings)
{
    mix.tracker =
        std::make_shared<HeadTracker>(settings, [playlist = mix.playlist](std::string_view name) {
            return !playlist || playlist->chooseByName(name);
        });
    world.tracker = mix.tracker;
}

void EngineSettings::goLive(double deviceLatency)
{
    world.media.pacing = Pacing::RealTime;
    mix.pacing = Pacing::RealTime;
    mix.deviceLatency = deviceLatency;
    mix.sourceQueue = std::max(mix.sourceQueue, deviceLatency / 2);
}

EngineSettings EngineSettings::withOwnClock() const
{
    EngineSettings copy = *this;
    copy.mix.clock = std::make_shared<MixClock>(mix.pacing);
    copy.world.media.clock = copy.mix.clock;
    copy.world.sound.hearsShapes = hearsShapes(mix.propagation);
    return copy;
}

void EngineSettings::useRealClock()
{
    const std::time_t now = std::time(nullptr);
    std::tm local{};
    localtime_r(&now, &local);
    world.loadTime = static_cast<double>(now);
    world.scripts = {std::random_device()(), static_cast<int>(local.tm_gmtoff)};
}

} // namespace scenesound::core
