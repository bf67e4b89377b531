#pragma once

#include "renderer/engine/engine_settings.h"

#include <map>

namespace scenesound::core {

/// What the shards of one performance must agree on.
struct Terms {
    /// Those of a shard that is the first, and has these settings.
    static Terms proposedFor(const std::filesystem::path& scene, const EngineSettings& settings);

    /// Gives the scene the clock and the chance of these terms.
    void applyTo(WorldSettings& world) const;

    std::uint32_t performance = 0; ///< Drawn at random.

    /// Of the scene and of those options which must be the same.
    std::uint64_t fingerprint = 0;

    double loadTime = 0;
    std::uint64_t seed = 0;
    std::int32_t utcOffset = 0;

    /// When the scene's time 0 is heard, on the keeper's clock. The first shard to load sets it.
    std::optional<double> start;

    bool operator==(const Terms&) const = default;
};

/// A shard's word to the keeper, which answers with the terms that hold.
struct TermsPacket {
    enum class Stance : std::uint8_t { Proposes, Holds, Leaves };

    Terms terms;
    Stance stance = Stance::Proposes;
    std::uint16_t shardIndex = 0;

    bool operator==(const TermsPacket&) const = default;
};

/// Keeps the first terms that are proposed, for as long as any shard holds them. Shards repeat
/// theirs, so a keeper that is restarted learns them again.
class TermsKeeper {
public:
    explicit TermsKeeper(double now) : startedAt_(now) {}

    /// Nothing if there is no answer to give yet.
    std::optional<Terms> answer(const TermsPacket& packet, double now);

private:
    double startedAt_;
    Terms terms_;
    std::map<std::uint16_t, double> lastHeard_; ///< Of each shard that holds them.
};

} // namespace scenesound::core
