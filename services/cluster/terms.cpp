#include "services/cluster/terms.h"

#include <fstream>
#include <random>
#include <sstream>

namespace scenesound::core {
namespace {

/// FNV-1a, which unlike the library's hash is the same on every machine.
std::uint64_t hashOnwards(std::uint64_t hash, std::streambuf& bytes)
{
    for (int byte = bytes.sbumpc(); byte != EOF; byte = bytes.sbumpc()) {
        hash = (hash ^ static_cast<std::uint64_t>(byte)) * 0x100000001B3;
    }
    return hash;
}

std::uint64_t fingerprintOf(const std::filesystem::path& scene, const EngineSettings& settings)
{
    const WorldSettings& world = settings.world;
    std::stringstream options;
    options << world.sound.shard.count << ' ' << settings.mix.format.rate << ' '
            << settings.mix.format.frames << ' ' << world.sound.maxVoices.value_or(0) << ' '
            << (world.loadTime == 0) << ' ' << world.viewpoint.value_or("") << '\n';
    for (const std::string& name : channelsOf(settings.mix.layout).names) {
        options << name << '\n';
    }
    if (world.listener) {
        constexpr double steps = 1e4; // Machines round sines differently.
        for (const double number : world.listener->matrix().reshaped()) {
            options << std::llround(number * steps) << ' ';
        }
    }
    for (const EventRequest& event : world.events) {
        options << event.label() << event.value << '\n';
    }
    for (const TouchRequest& touch : world.touches) {
        options << touch.label() << touch.hold << '\n';
    }

    std::ifstream file;
    if (std::error_code ignored; is_regular_file(scene, ignored)) {
        file.open(scene, std::ios::binary);
    }
    return hashOnwards(hashOnwards(0xCBF29CE484222325, *options.rdbuf()), *file.rdbuf());
}

} // namespace

Terms Terms::proposedFor(const std::filesystem::path& scene, const EngineSettings& settings)
{
    return {.performance = std::random_device()(),
            .fingerprint = fingerprintOf(scene, settings),
            .loadTime = settings.world.loadTime,
            .seed = settings.world.scripts.seed,
            .utcOffset = settings.world.scripts.utcOffset,
            .start = std::nullopt};
}

void Terms::applyTo(WorldSettings& world) const
{
    world.loadTime = loadTime;
    world.scripts = {seed, utcOffset};
}

std::optional<Terms> TermsKeeper::answer(const TermsPacket& packet, double now)
{
    // In seconds. Shards speak ten times a second.
    constexpr double longestSilence = 2;
    constexpr double timeToBeReminded = 0.4;

    std::erase_if(lastHeard_,
                  [&](const auto& shard) { return now - shard.second > longestSilence; });
    if (packet.stance == TermsPacket::Stance::Leaves) {
        if (packet.terms.performance == terms_.performance) {
            lastHeard_.erase(packet.shardIndex);
        }
        return std::nullopt;
    }

    if (lastHeard_.empty()) {
        if (packet.stance == TermsPacket::Stance::Proposes && now < startedAt_ + timeToBeReminded) {
            return std::nullopt;
        }
        terms_ = packet.terms;
    }
    if (packet.terms.performance == terms_.performance) {
        lastHeard_[packet.shardIndex] = now;
        terms_.start = terms_.start ? terms_.start : packet.terms.start;
    }
    return terms_;
}

} // namespace scenesound::core
