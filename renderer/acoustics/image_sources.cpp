#include "renderer/acoustics/image_sources.h"

namespace scenesound::core {
namespace {

/// In metres: how far a surface may lie from its mirror's plane.
constexpr double mirrorDepth = 0.02;

/// A source or a listener that sits on a surface has no echo from it. This fades that echo in over
/// the first decimetre.
float shareAtClearance(double clearance)
{
    return static_cast<float>(std::clamp((clearance - mirrorDepth) / 0.08, 0.0, 1.0));
}

/// Where the line from a point before a mirror to one behind it passes through.
Vector3 crossingOfMirror(const Mirror& mirror, const Vector3& before, const Vector3& behind)
{
    const double height = mirror.heightOf(before);
    return before + height / (height - mirror.heightOf(behind)) * (behind - before);
}

/// The point, or the nearest one that is clear of the mirror's surfaces.
Vector3 keptOffMirror(const Vector3& point, const Mirror& mirror)
{
    return point + std::max(mirrorDepth - mirror.heightOf(point), 0.0) * mirror.normal;
}

class EchoSearch {
public:
    EchoSearch(Sight& sight, const Medium& medium)
        : sight_(sight), medium_(medium), source_(sight.source()), listener_(sight.listener())
    {
    }

    void tryOne(const Mirror& mirror)
    {
        const float share = shareAtClearance(mirror.heightOf(source_)) *
                            shareAtClearance(mirror.heightOf(listener_));
        if (share == 0) {
            return;
        }

        const Vector3 turn =
            keptOffMirror(crossingOfMirror(mirror, listener_, mirror.imageOf(source_)), mirror);
        const Material* material = materialUnder(turn, mirror);
        if (material != nullptr && sight_.isClear(source_, turn) &&
            sight_.isClear(turn, listener_)) {
            const Bands left = material->mirrored() * shareBySize(mirror, turn);
            echoes.push_back({mirror.id, {turn}, mirror.mirroring(), share * left.sqrt()});
        }
    }

    /// Mirrors at a right angle have one image, whichever is met first. So that is one echo, which
    /// neither doubles nor drops out as it passes through their corner.
    void tryPair(const Mirror& one, const Mirror& other)
    {
        const auto idOf = [](const Mirror& high, const Mirror& low) {
            return std::uint64_t{high.id} << 32U | low.id;
        };
        if (std::abs(one.normal.dot(other.normal)) > 1e-3) {
            tryInOrder(one, other, idOf(one, other), 0);
            tryInOrder(other, one, idOf(other, one), 0);
            return;
        }

        const std::uint64_t id = std::min(idOf(one, other), idOf(other, one));
        if (!tryInOrder(one, other, id, 0)) {
            tryInOrder(other, one, id, mirrorDepth);
        }
    }

    std::vector<SidePath> echoes;

private:
    /// Returns whether the planes allow that order. The second turn may lie so far behind the
    /// first mirror.
    bool tryInOrder(const Mirror& first, const Mirror& second, std::uint64_t id, double slack)
    {
        const Vector3 image = first.imageOf(source_);
        const float share =
            shareAtClearance(std::min(first.heightOf(source_), second.heightOf(image))) *
            shareAtClearance(
                std::min(second.heightOf(listener_), first.heightOf(second.imageOf(listener_))));
        if (share == 0) {
            return false;
        }
        const Vector3 onSecond = crossingOfMirror(second, listener_, second.imageOf(image));
        if (first.heightOf(onSecond) < -slack) {
            return false;
        }

        const Vector3 earlier =
            keptOffMirror(keptOffMirror(crossingOfMirror(first, onSecond, image), second), first);
        const Vector3 later = keptOffMirror(keptOffMirror(onSecond, first), second);
        const Material* laterMaterial = materialUnder(later, second);
        const Material* earlierMaterial =
            laterMaterial != nullptr ? materialUnder(earlier, first) : nullptr;
        if (earlierMaterial != nullptr && sight_.isClear(source_, earlier) &&
            sight_.isClear(later, listener_) && sight_.isClear(earlier, later)) {
            const Bands left = earlierMaterial->mirrored() * laterMaterial->mirrored() *
                               shareBySize(first, earlier).min(shareBySize(second, later));
            echoes.push_back({id,
                              {earlier, later},
                              first.mirroring() * second.mirroring(),
                              share * left.sqrt()});
        }
        return true;
    }

    /// Null if the plane has no surface there.
    const Material* materialUnder(const Vector3& point, const Mirror& mirror)
    {
        constexpr double cosineOfTenDegrees = 0.985;
        const auto hit = sight_.blocker(point, point - 2.5 * mirrorDepth * mirror.normal);
        return hit && hit->normal.dot(mirror.normal) > cosineOfTenDegrees ? &hit->obstacle->material
                                                                          : nullptr;
    }

    /// A panel reflects in full only where it covers the first Fresnel zone. Below that frequency
    /// it loses 6 dB an octave.
    [[nodiscard]] Bands shareBySize(const Mirror& mirror, const Vector3& turn) const
    {
        const double before = (turn - source_).norm();
        const double after = (listener_ - turn).norm();
        const auto zonesPerWave = static_cast<float>(mirror.area * (1 / before + 1 / after));
        const auto asWall = static_cast<float>(mirror.area / areaOfWall);
        return (zonesPerWave * medium_.wavesPerMetre).max(asWall).min(1).square();
    }

    Sight& sight_;
    const Medium& medium_;
    Vector3 source_;
    Vector3 listener_;
};

} // namespace

std::vector<SidePath> findEchoes(std::span<const Mirror> mirrors, Sight& sight,
                                 const Medium& medium)
{
    EchoSearch search(sight, medium);
    for (std::size_t index = 0; index < mirrors.size(); ++index) {
        search.tryOne(mirrors[index]);
        for (const Mirror& other : mirrors.first(index)) {
            search.tryPair(other, mirrors[index]);
        }
    }
    return std::move(search.echoes);
}

} // namespace scenesound::core
