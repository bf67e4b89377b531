#include "renderer/acoustics/occlusion.h"

namespace scenesound::core {
namespace {

/// Those of reflected paths have 32 bits of 0 above, or a mirror's small id.
constexpr std::uint64_t bentPathMark = std::uint64_t{1} << 63U;

/// The share of the intensity that is left, by Maekawa's 1 / (3 + 20 N), N the Fresnel number. A
/// second edge costs up to 4.8 dB more, as in ISO 9613-2.
///
/// The formula has 4.8 dB at the shadow's edge, and more loss on the lit side. Here the lit side
/// has none, and those 4.8 dB come in as N grows past 0.1 instead.
Bands remainderAlong(const Route& route, const Medium& medium)
{
    const double straight = (route.back() - route.front()).norm();
    const double length = lengthThrough(route);
    const Bands fresnel =
        2 * static_cast<float>(std::max(length - straight, 0.0)) * medium.wavesPerMetre;

    const double edgeSpacing = lengthThrough(std::span(route).subspan(1, route.size() - 2));
    const Bands thickness = (static_cast<float>(edgeSpacing) / 5 * medium.wavesPerMetre).square();
    const Bands secondEdge = (thickness + 1) / (thickness / 3 + 1);

    // The formula takes the way to be about as long as the straight one. A far longer one spreads.
    const auto spreading = static_cast<float>(std::min(4 * std::max(straight, 1.0) / length, 1.0));
    return spreading * spreading * medium.remainderAfter(length - straight) /
           (1 + 2 * fresnel / (fresnel + 0.1F) + 20 * secondEdge * fresnel);
}

} // namespace

void Occlusion::traceThrough(Sight& sight)
{
    crossWalls(sight);
    bent_.reset();
}

void Occlusion::trace(Sight& sight, const Leads& leads, const Medium& medium, Effort effort)
{
    const std::optional<Hit> blocker = crossWalls(sight);
    bent_.reset();
    if (!blocker) {
        route_ = {sight.source(), sight.listener()};
        return;
    }

    if (const Route former = std::exchange(route_, {}); !former.empty()) {
        offer(mendedRoute(former, sight), routeId_, sight, medium, effort);
    }
    if (bent_ && effort == Effort::Following) {
        return;
    }

    const std::uint64_t nextId = routeId_ + 1;
    offer(routeRound(*blocker, sight), nextId, sight, medium, effort);
    if (leads.fan != nullptr) {
        offer(routeThrough(*leads.fan, sight), nextId, sight, medium, effort);
    }
    if (!bent_ || effort == Effort::Settling) {
        offer(routeAlong(leads.walks, sight), nextId, sight, medium, effort);
    }

    if (!bent_ && effort != Effort::Following) {
        offer(routeByWall(*blocker, sight), nextId, sight, medium, effort);
    }

    // An opening that is a sliver to the listener may be wide to the source.
    if (leads.isFromListener && !bent_ && effort != Effort::Following) {
        offer(routeThrough(fanOfSource(sight), sight), nextId, sight, medium, effort);
        if (!bent_) {
            offer(routeBetween(fanOfSource(sight), *leads.fan, sight), nextId, sight, medium,
                  effort);
        }
    }
}

const Fan& Occlusion::fanOfSource(Sight& sight)
{
    const std::uint64_t revision = sight.obstacles().revision();
    if (std::exchange(fannedRevision_, revision) != revision || !sourceFan_ ||
        (sourceFan_->origin - sight.source()).norm() > 1) {
        sourceFan_ = Fan::fromSource(sight);
    }
    return *sourceFan_;
}

Bands Occlusion::straight(const Propagation& propagation) const
{
    if (!isBlocked_ || !propagation.hasOcclusion) {
        return Bands::Ones();
    }
    return propagation.hasTransmission ? Bands(transmitted_.sqrt()) : Bands::Zero();
}

/// A wall is a face, or the two by which the line enters a shape and leaves it.
std::optional<Hit> Occlusion::crossWalls(Sight& sight)
{
    constexpr int mostFaces = 16;
    constexpr float leastTransmitted = 1e-9F;

    std::optional<Hit> first = sight.blocker(sight.source(), sight.listener());
    isBlocked_ = first.has_value();
    transmitted_.setOnes();

    std::vector<const Obstacle*> entered;
    std::optional<Hit> hit = first;
    for (int faces = 0; hit && faces < mostFaces; ++faces) {
        if (const auto inside = std::ranges::find(entered, hit->obstacle);
            hit->isBack && inside != entered.end()) {
            entered.erase(inside);
        } else {
            transmitted_ *= hit->obstacle->material.transmission;
            if (!hit->isBack) {
                entered.push_back(hit->obstacle);
            }
        }
        if (transmitted_.maxCoeff() < leastTransmitted) {
            transmitted_.setZero();
            break;
        }
        hit = sight.blocker(sight.source(), sight.listener(),
                            hit->distance + 2 * rayToleranceAt(hit->point));
    }
    return first;
}

void Occlusion::offer(std::optional<Route> route, std::uint64_t id, Sight& sight,
                      const Medium& medium, Effort effort)
{
    if (!route) {
        return;
    }
    pullTaut(*route, sight, effort == Effort::Settling ? 8 : 2);

    // What a shape lets through is not there to bend round it.
    const double openness = opennessOf(*route, sight);
    const Bands remainder = remainderAlong(*route, medium) * static_cast<float>(openness);
    const Bands gain = remainder.sqrt() * (1 - transmitted_.sqrt());
    constexpr float clearlyLouder = 1.05F;
    if (route->size() > 2 && midBand(gain) > (bent_ ? clearlyLouder * midBand(bent_->gain) : 0)) {
        bent_ = {bentPathMark | id, {route->begin() + 1, route->end() - 1}, std::nullopt, gain};
        route_ = std::move(*route);
        routeId_ = id;
        openness_ = openness;
    }
}

} // namespace scenesound::core
