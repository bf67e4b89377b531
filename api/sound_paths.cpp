#include "api/sound_paths.h"

#include "renderer/acoustics/acoustics.h"
#include "renderer/extensions/public_space.h"

#include <unordered_map>

namespace scenesound::detail {

namespace {

void addPathsOf(const core::SoundSource& source, const core::TracedSource& traced,
                std::vector<SoundPath>& paths)
{
    using Kind = SoundPath::Kind;
    const core::Situation& situation = traced.situation();

    const auto add = [&](Kind kind, std::span<const core::Vector3> turns, double attenuation) {
        SoundPath path{source.id(),
                       kind,
                       {core::toPublic(situation.source)},
                       source.node().intensity() * attenuation};
        for (const core::Vector3& turn : turns) {
            path.points.push_back(core::toPublic(turn));
        }
        path.points.push_back(core::toPublic(situation.listener));
        if (path.gain != 0) {
            paths.push_back(std::move(path));
        }
    };

    const double inTheOpen = situation.ellipsoids.rayTo(situation.listener - situation.source)
                                 .attenuation(situation.falloff);
    add((traced.straight() < 1).any() ? Kind::Through : Kind::Straight, {},
        inTheOpen * core::midBand(traced.straight()));
    for (const core::SidePath& path : traced.paths()) {
        add(path.isReflected() ? Kind::Reflected : Kind::Bent, path.turns,
            core::midBand(path.gain));
    }
}

} // namespace

std::vector<SoundPath> tracedPathsOf(core::HostedEngine& engine)
{
    const core::Acoustics* acoustics = engine.backEnd().acoustics();
    if (acoustics == nullptr) {
        return {};
    }

    std::unordered_multimap<std::uint64_t, const core::TracedSource*> tracesOfSounds;
    for (const auto& ticket : acoustics->tickets()) {
        tracesOfSounds.emplace(ticket->soundId(), &ticket->traced());
    }

    std::vector<SoundPath> paths;
    for (const core::SoundSource* source : engine.world().tree().sources()) {
        const auto [first, end] = tracesOfSounds.equal_range(source->id());
        for (auto trace = first; trace != end; ++trace) {
            addPathsOf(*source, *trace->second, paths);
        }
    }
    return paths;
}

std::vector<double> reverberationTimesOf(core::HostedEngine& engine)
{
    // Without a sound to trace, the survey stays where the listener last heard one.
    const core::Acoustics* acoustics = engine.backEnd().acoustics();
    if (!engine.mixSettings().propagation.hasReverberation || acoustics == nullptr ||
        acoustics->survey() == nullptr || acoustics->tickets().empty()) {
        return {};
    }
    const core::Bands& times = acoustics->survey()->enclosure().decay().times;
    return {times.begin(), times.end()};
}

} // namespace scenesound::detail
