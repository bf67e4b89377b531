#pragma once

#include "renderer/acoustics/far_room.h"
#include "renderer/acoustics/occlusion.h"
#include "renderer/acoustics/survey.h"
#include "renderer/sound_tree/ellipsoids.h"

namespace scenesound::core {

/// A source and the listener, as they are for the sound that is arriving.
struct Situation {
    Vector3 source;
    Vector3 listener;
    Ellipsoids ellipsoids;
    Falloff falloff = Falloff::Standard;
};

/// What all traces share.
struct TracingGround {
    const Obstacles& obstacles;
    const Survey& survey;
    const Medium& medium;
    const Propagation& propagation;
};

/// All the ways by which one source is heard.
///
/// The Sound's own law gives the level of the straight sound. Every other way is weaker than that
/// by the ratio of their lengths, as from a point source, and by what its surfaces take.
class TracedSource {
public:
    /// Amplitudes. This one multiplies the gain that the straight sound has in the open.
    [[nodiscard]] const Bands& straight() const { return straight_; }

    // These have the Sound's attenuation in them, and lack only its level.

    /// One that is bent, if there is one, and then the echoes from the loudest down.
    [[nodiscard]] const std::vector<SidePath>& paths() const { return paths_; }

    /// What it gives to the reverberation of the listener's room, and to that of its own.
    [[nodiscard]] const Bands& reverberant() const { return reverberant_; }
    [[nodiscard]] const Bands& farReverberant() const { return farReverberant_; }
    [[nodiscard]] const std::optional<FarRoom>& farRoom() const { return farRoom_; }

    /// Of the last trace.
    [[nodiscard]] const Situation& situation() const { return situation_; }

    /// It grows with each.
    [[nodiscard]] std::uint64_t revision() const { return revision_; }

    /// With a handful of rays, and so with nothing but the straight sound.
    void glance(const Situation& situation, const Obstacles& obstacles,
                const Propagation& propagation);

    /// So many calls in one situation bring all up to date. The first of all does so alone.
    static constexpr std::size_t tracesToSettle = 8;
    void trace(const Situation& situation, const TracingGround& ground, std::size_t mostEchoes);

private:
    void traceOcclusion(Sight& sight, const TracingGround& ground,
                        std::span<const Enclosure::Walk> walks);

    /// Returns the intensity of those that are left out.
    Bands addEchoes(Sight& sight, const TracingGround& ground, std::size_t mostEchoes);

    void traceReverberation(Sight& sight, const TracingGround& ground, const Bands& echoesLeftOut);
    [[nodiscard]] Bands lateIntensity(Sight& sight, const Enclosure& enclosure);

    /// Of the Sound at the listener's distance, but in that direction.
    [[nodiscard]] float attenuationTowards(const Vector3& direction) const;
    [[nodiscard]] float meanAttenuation() const;

    /// In metres, but at least 1: within that, nothing gets louder.
    [[nodiscard]] double distance() const;

    Situation situation_;
    Occlusion occlusion_;
    Bands straight_ = Bands::Ones();
    Bands reverberant_ = Bands::Zero();
    Bands farReverberant_ = Bands::Zero();
    std::optional<FarRoom> farRoom_;
    std::vector<SidePath> paths_;

    /// Each trace asks one part of the walks.
    std::array<Bands, tracesToSettle> lateParts_;

    std::uint64_t revision_ = 0;
    std::size_t traces_ = 0;
};

} // namespace scenesound::core
