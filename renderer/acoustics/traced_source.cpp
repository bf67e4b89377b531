#include "renderer/acoustics/traced_source.h"

#include "renderer/acoustics/image_sources.h"

namespace scenesound::core {
namespace {

constexpr std::size_t walksInPart = Enclosure::walkCount / TracedSource::tracesToSettle;

/// As an amplitude, against the Sound's full level. One that is as loud far off as near by would
/// otherwise fill the room ever more as the listener walked away.
constexpr float loudestReverberation = 2;

/// An echo that is 60 dB under the straight sound is not worth its cost.
constexpr float faintestEcho = 1e-3F;

std::span<const Enclosure::Walk> partOfWalks(const Enclosure& enclosure, std::size_t part)
{
    return std::span(enclosure.walks()).subspan(part * walksInPart, walksInPart);
}

Bands limitedReverberation(const Bands& intensity)
{
    const Bands amplitude = intensity.sqrt();
    return (amplitude / std::max(midBand(amplitude) / loudestReverberation, 1.0F))
        .min(2 * loudestReverberation);
}

} // namespace

void TracedSource::glance(const Situation& situation, const Obstacles& obstacles,
                          const Propagation& propagation)
{
    situation_ = situation;
    Sight sight(obstacles, situation.source, situation.listener);
    occlusion_.traceThrough(sight);
    straight_ = occlusion_.straight(propagation);
    ++revision_;
}

void TracedSource::trace(const Situation& situation, const TracingGround& ground,
                         std::size_t mostEchoes)
{
    situation_ = situation;
    Sight sight(ground.obstacles, situation.source, situation.listener);
    const Enclosure& enclosure = ground.survey.enclosure();

    paths_.clear();
    traceOcclusion(sight, ground,
                   traces_ == 0 ? enclosure.walks()
                                : partOfWalks(enclosure, traces_ % tracesToSettle));

    Bands leftOut = Bands::Zero();
    if (ground.propagation.hasReflections) {
        leftOut = addEchoes(sight, ground, mostEchoes);
    }
    if (ground.propagation.hasReverberation) {
        traceReverberation(sight, ground, leftOut);
    }

    ++traces_;
    ++revision_;
}

void TracedSource::traceOcclusion(Sight& sight, const TracingGround& ground,
                                  std::span<const Enclosure::Walk> walks)
{
    using Effort = Occlusion::Effort;
    if (ground.propagation.hasOcclusion && ground.propagation.hasDiffraction) {
        const Effort effort = traces_ == 0       ? Effort::Settling
                              : traces_ % 4 == 0 ? Effort::Searching
                                                 : Effort::Following;
        occlusion_.trace(sight, {&ground.survey.fan(), walks, true}, ground.medium, effort);
    } else {
        occlusion_.traceThrough(sight);
    }
    straight_ = occlusion_.straight(ground.propagation);

    if (const std::optional<SidePath>& bent = occlusion_.bent()) {
        paths_.push_back(*bent);
        paths_.back().gain *= attenuationTowards(situation_.listener - situation_.source);
    }
}

Bands TracedSource::addEchoes(Sight& sight, const TracingGround& ground, std::size_t mostEchoes)
{
    const double straightLength = (situation_.listener - situation_.source).norm();
    std::vector<SidePath> echoes = findEchoes(ground.survey.mirrors(), sight, ground.medium);
    for (SidePath& echo : echoes) {
        const double length = echo.length(situation_.source, situation_.listener);
        echo.gain *= attenuationTowards(echo.turns.front() - situation_.source) *
                     static_cast<float>(distance() / std::max(length, 1.0)) *
                     ground.medium.remainderAfter(length - straightLength).sqrt();
    }

    const auto loudness = [](const SidePath& echo) { return echo.gain.square().sum(); };
    std::ranges::stable_sort(echoes, std::greater(), loudness);

    const float faintest = faintestEcho * meanAttenuation();
    Bands leftOut = Bands::Zero();
    for (std::size_t rank = 0; rank < echoes.size(); ++rank) {
        if (rank < mostEchoes && echoes[rank].gain.maxCoeff() > faintest) {
            paths_.push_back(std::move(echoes[rank]));
        } else {
            leftOut += echoes[rank].gain.square();
        }
    }
    return leftOut;
}

void TracedSource::traceReverberation(Sight& sight, const TracingGround& ground,
                                      const Bands& echoesLeftOut)
{
    if (traces_ % 4 == 0) {
        farRoom_ = FarRoom::find(sight, occlusion_, ground.survey.fan(), ground.medium);
    }

    const Enclosure& enclosure = ground.survey.enclosure();
    const auto strength = static_cast<float>(std::pow(meanAttenuation() * distance(), 2));
    reverberant_ = limitedReverberation(strength * lateIntensity(sight, enclosure) +
                                        enclosure.closedness() * echoesLeftOut);
    farReverberant_ =
        farRoom_ ? limitedReverberation(strength * farRoom_->intensity()) : Bands::Zero();
}

Bands TracedSource::lateIntensity(Sight& sight, const Enclosure& enclosure)
{
    Bands sum = Bands::Zero();
    for (std::size_t part = 0; part < tracesToSettle; ++part) {
        Bands& ofPart = lateParts_.at(part);
        if (traces_ == 0 || part == traces_ % tracesToSettle) {
            ofPart.setZero();
            for (const Enclosure::Walk& walk : partOfWalks(enclosure, part)) {
                const float elsewhere =
                    farRoom_ && !walk.turns.empty() ? farRoom_->shareAt(walk.turns.front()) : 0;
                ofPart += (1 - elsewhere) * enclosure.lateIntensity(walk, sight);
            }
        }
        sum += ofPart;
    }

    // Few walks pass a doorway. What comes in by it is better known, and is a source within the
    // room.
    if (farRoom_) {
        sum = sum.max(farRoom_->power() * enclosure.ownIntensity());
    }
    if (!occlusion_.isBlocked()) {
        return sum;
    }

    // What comes through a wall is a source within the room, of the power that falls on that wall.
    const auto caught = static_cast<float>(std::min(enclosure.meanFreePath() / distance(), 1.0));
    return sum.max(caught * caught / 2 * straight_.square() * enclosure.ownIntensity());
}

float TracedSource::attenuationTowards(const Vector3& direction) const
{
    const double straightLength = (situation_.listener - situation_.source).norm();
    const Ray ray = situation_.ellipsoids.rayTo(straightLength * direction.normalized());
    return static_cast<float>(ray.attenuation(situation_.falloff));
}

float TracedSource::meanAttenuation() const
{
    static const std::vector<Vector3> directions = spiralDirections(48);
    float sum = 0;
    for (const Vector3& direction : directions) {
        const float attenuation = attenuationTowards(direction);
        sum += attenuation * attenuation;
    }
    return std::sqrt(sum / static_cast<float>(directions.size()));
}

double TracedSource::distance() const
{
    return std::max((situation_.listener - situation_.source).norm(), 1.0);
}

} // namespace scenesound::core
