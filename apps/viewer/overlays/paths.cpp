#include "apps/viewer/overlays/paths.h"

#include "renderer/extensions/public_space.h"

#include <map>

namespace scenesound::core::view {

namespace {

constexpr std::size_t mostSoundsWithPaths = 24;
constexpr std::size_t mostSoundsWithEchoes = 2;

/// Each sound's place in the order of their powers at the listener, from 0.
std::map<std::uint64_t, std::size_t> ranksByPower(std::span<const SoundPath> paths)
{
    std::map<std::uint64_t, double> powers;
    for (const SoundPath& path : paths) {
        powers[path.soundId] += path.gain * path.gain;
    }
    std::vector<std::pair<std::uint64_t, double>> order(powers.begin(), powers.end());
    std::ranges::stable_sort(order, std::greater(), &std::pair<std::uint64_t, double>::second);

    std::map<std::uint64_t, std::size_t> ranks;
    for (const auto& [id, power] : order) {
        ranks.emplace(id, ranks.size());
    }
    return ranks;
}

/// The faintest first, so that the loudest are drawn over them.
std::vector<const SoundPath*> choosePaths(std::span<const SoundPath> paths,
                                          std::uint64_t highlighted)
{
    const std::map<std::uint64_t, std::size_t> ranks = ranksByPower(paths);
    std::vector<const SoundPath*> chosen;
    for (const SoundPath& path : paths) {
        const std::size_t mostSounds =
            path.kind == SoundPath::Kind::Reflected ? mostSoundsWithEchoes : mostSoundsWithPaths;
        if (highlighted != 0 ? path.soundId == highlighted : ranks.at(path.soundId) < mostSounds) {
            chosen.push_back(&path);
        }
    }
    std::ranges::stable_sort(chosen, {},
                             [](const SoundPath* path) { return std::abs(path->gain); });
    return chosen;
}

/// A line that ends in the eye is seen as a dot. So paths that end about there, a little late as
/// they are, are led to a point low in the picture instead.
Vector3 shownEndOf(const SoundPath& path, const Camera& camera)
{
    constexpr double mostLag = 2; // In metres.
    constexpr double shareOfPicture = 0.36;

    Vector3 end = fromPublic(path.points.back());
    if ((end - camera.pose.translation()).norm() > mostLag) {
        return end;
    }
    const double ahead = 4 * camera.nearest;
    const double height = camera.heightAt(camera.pose * Vector3(0, 0, -ahead));
    return camera.pose * Vector3(0, -shareOfPicture * height, -ahead);
}

} // namespace

void sketchPaths(std::span<const SoundPath> paths, std::uint64_t highlighted, const Camera& camera,
                 Sketch& sketch)
{
    constexpr double shownDecibels = 24;

    const std::vector<const SoundPath*> chosen = choosePaths(paths, highlighted);
    for (const SoundPath* path : chosen) {
        const double decibels = 20 * std::log10(std::abs(path->gain / chosen.back()->gain));
        const auto strength = static_cast<float>(std::max(1 + decibels / shownDecibels, 0.0));

        // The few that are no echoes tell most, and stay in sight however faint they are.
        const bool isEcho = path->kind == SoundPath::Kind::Reflected;
        Color color = colorOfPath(path->kind);
        color.w() = std::lerp(isEcho ? 0.15F : 0.55F, isEcho ? 0.85F : 1.0F, strength);
        const float width = (isEcho ? 1.0F : 2.5F) + 1.5F * strength;

        const std::vector<Vec3>& points = path->points;
        for (std::size_t next = 1; next < points.size(); ++next) {
            const Vector3 to =
                next + 1 < points.size() ? fromPublic(points[next]) : shownEndOf(*path, camera);
            sketch.strokes.push_back({fromPublic(points[next - 1]), to, color, width});
        }
    }
}

Color colorOfPath(SoundPath::Kind kind)
{
    switch (kind) {
    case SoundPath::Kind::Straight:
        return {0.45F, 1.00F, 0.45F, 1};
    case SoundPath::Kind::Through:
        return {1.00F, 0.33F, 0.45F, 1};
    case SoundPath::Kind::Bent:
        return {1.00F, 0.85F, 0.15F, 1};
    case SoundPath::Kind::Reflected:
        break;
    }
    return {0.25F, 0.80F, 1.00F, 1};
}

} // namespace scenesound::core::view
