#include "apps/viewer/overlays/overlays.h"

#include "apps/viewer/overlays/ellipsoid.h"
#include "apps/viewer/overlays/paths.h"
#include "renderer/extensions/public_space.h"

#include <numbers>

namespace scenesound::core::view {

namespace {

constexpr std::size_t mostSketchedSounds = 48;
constexpr std::size_t mostShells = 12;

/// Draws the overlays of one sound.
class SoundSketcher {
public:
    SoundSketcher(const SoundStatus& sound, float strength, const Camera& camera, Sketch& sketch)
        : sound_(sound), strength_(strength), camera_(camera), sketch_(sketch)
    {
        for (const scenesound::MonoSplit& split : sound.splits) {
            if (std::ranges::count(places_, fromPublic(split.position)) == 0) {
                places_.push_back(fromPublic(split.position));
            }
        }
    }

    void addEllipsoids(const Matrix4& shape, float alpha, float width)
    {
        // Where every channel has its own, they must not drown the world.
        alpha *= places_.size() > 2 ? std::sqrt(2 / static_cast<float>(places_.size())) : 1;
        for (const Vector3& place : places_) {
            const Ellipsoid ellipsoid(shape, place);
            const Matrix3 axes = ellipsoid.fromSphere.linear();
            for (Eigen::Index axis = 0; axis < 3; ++axis) {
                addEllipse(ellipsoid.fromSphere.translation(), axes.col(axis),
                           axes.col((axis + 1) % 3), 0.7F * alpha, 0.8F * width);
            }
            if (addOutline(ellipsoid, alpha, width) && sketch_.shells.size() < mostShells) {
                sketch_.shells.push_back({ellipsoid.fromSphere, tinted(0.28F * alpha)});
            }
        }
    }

    void addDirection()
    {
        constexpr double shareOfPicture = 0.09;
        for (const Vector3& place : places_) {
            const Vector3 shaft = Ellipsoid(sound_.outerShape, place).axis() * shareOfPicture *
                                  camera_.heightAt(place);
            const Vector3 barb =
                shaft.cross(place - camera_.pose.translation()).normalized() * shaft.norm() / 9;
            for (const Vector3& from : {place, Vector3(place + 0.75 * shaft + barb),
                                        Vector3(place + 0.75 * shaft - barb)}) {
                sketch_.strokes.push_back({from, place + shaft, tinted(1), 2.5F});
            }
        }
    }

    void addLabels()
    {
        for (const Vector3& place : places_) {
            std::string channels;
            for (const scenesound::MonoSplit& split : sound_.splits) {
                if (sound_.channels.size() > 1 && fromPublic(split.position) == place) {
                    channels.append(" ").append(nameOfChannel(sound_.channels, split.channel));
                }
            }
            sketch_.labels.push_back(
                {place, tinted(1.3F), nameOf(sound_) + (channels.empty() ? "" : " ·") + channels});
        }
    }

    /// Rings show where the sound of evenly spaced moments has got to, so they crowd ahead of a
    /// source that moves. The start and the end of a sound run out as whole fronts.
    void addWavefronts(const Soundscape& soundscape, const Vector3& up)
    {
        constexpr int rings = 8;
        const double reach = Ellipsoid(sound_.outerShape, Vector3::Zero()).longestReach();
        const double speed = soundscape.propagation.speedOfSound;
        const double lifetime = std::min(reach / speed, SoundHistory::memory);

        const auto frontOf = [&](double age) -> std::optional<Ellipsoid> {
            const auto origin = soundscape.history.originAt(sound_.id, soundscape.time - age);
            if (!origin || age <= 0 || age > lifetime) {
                return std::nullopt;
            }
            return soundscape.propagation.wavefront == Wavefront::Ellipsoid
                       ? Ellipsoid(sound_.outerShape, *origin).scaled(speed * age / reach)
                       : Ellipsoid({}, *origin).scaled(speed * age);
        };

        for (int ring = 1; ring <= rings; ++ring) {
            if (const auto front = frontOf(lifetime * ring / (rings + 1))) {
                addRipple(*front, up, 0.9F * (1 - static_cast<float>(ring) / (rings + 5)), 1.5F);
            }
        }
        for (const auto& [time, isStart] : soundscape.history.edgesOf(sound_.id)) {
            constexpr double justWithin = 1e-9;
            if (const auto front =
                    frontOf(soundscape.time - time - (isStart ? justWithin : -justWithin))) {
                addRipple(*front, up, isStart ? 1 : 0.5F, 3);
                addOutline(*front, isStart ? 1 : 0.5F, 3);
            }
        }
    }

private:
    static constexpr int piecesOfEllipse = 96;

    [[nodiscard]] Color tinted(float alpha) const
    {
        Color color = colorOfSound(sound_.id);
        color.w() = std::min(alpha * strength_, 1.0F);
        return color;
    }

    static Vector3 around(const Vector3& first, const Vector3& second, int piece)
    {
        const double angle = 2 * std::numbers::pi * piece / piecesOfEllipse;
        return std::cos(angle) * first + std::sin(angle) * second;
    }

    void addEllipse(const Vector3& centre, const Vector3& first, const Vector3& second, float alpha,
                    float width)
    {
        for (int piece = 0; piece < piecesOfEllipse; ++piece) {
            sketch_.strokes.push_back({centre + around(first, second, piece),
                                       centre + around(first, second, piece + 1), tinted(alpha),
                                       width});
        }
    }

    /// Its edge as the camera sees it. Returns whether it has one, which from within it has not.
    bool addOutline(const Ellipsoid& ellipsoid, float alpha, float width)
    {
        constexpr double asGoodAsParallel = 1e6;
        const Vector3 camera = camera_.isOrthographic
                                   ? camera_.pose * Vector3(0, 0, asGoodAsParallel)
                                   : Vector3(camera_.pose.translation());
        const Vector3 eye = ellipsoid.fromSphere.inverse() * camera;
        if (!(eye.squaredNorm() > 1 && eye.allFinite())) {
            return false;
        }

        const Vector3 first = eye.unitOrthogonal() * std::sqrt(1 - 1 / eye.squaredNorm());
        const Matrix3 linear = ellipsoid.fromSphere.linear();
        addEllipse(ellipsoid.fromSphere * Vector3(eye / eye.squaredNorm()), linear * first,
                   linear * eye.normalized().cross(first), alpha, width);
        return true;
    }

    /// Where a front cuts the level of its origin, as far as it can still be heard.
    void addRipple(const Ellipsoid& front, const Vector3& up, float alpha, float width)
    {
        const Ellipsoid range(sound_.outerShape, front.focus);
        const Vector3 first = up.unitOrthogonal();
        std::optional<Vector3> last;
        for (int piece = 0; piece <= piecesOfEllipse; ++piece) {
            const Vector3 way = around(first, up.cross(first), piece);
            const double distance = front.reachTowards(way);
            const auto point = distance <= range.reachTowards(way)
                                   ? std::optional<Vector3>(front.focus + distance * way)
                                   : std::nullopt;
            if (last && point) {
                sketch_.strokes.push_back({*last, *point, tinted(alpha), width});
            }
            last = point;
        }
    }

    const SoundStatus& sound_;
    float strength_;
    const Camera& camera_;
    Sketch& sketch_;
    std::vector<Vector3> places_; ///< Of the splits, each once.
};

float strengthOf(const SoundStatus& sound, std::uint64_t highlighted)
{
    if (highlighted != 0) {
        return sound.id == highlighted ? 1.5F : 0.25F;
    }
    return sound.isPlaying ? 1 : 0.75F;
}

} // namespace

Sketch sketchSounds(const Soundscape& soundscape, const OverlayChoice& choice, const Camera& camera,
                    const Vector3& up)
{
    std::vector<const SoundStatus*> nearest;
    for (const SoundStatus& sound : soundscape.sounds) {
        if (sound.isPlaced) {
            nearest.push_back(&sound);
        }
    }
    std::ranges::sort(nearest, {}, [&](const SoundStatus* sound) {
        return std::tuple(sound->id != soundscape.highlighted, sound->distance, sound->id);
    });
    nearest.resize(std::min(nearest.size(), mostSketchedSounds));

    Sketch sketch;
    for (const SoundStatus* sound : nearest) {
        const bool isHighlighted = sound->id == soundscape.highlighted;
        SoundSketcher sketcher(*sound, strengthOf(*sound, soundscape.highlighted), camera, sketch);
        if (choice.inner || isHighlighted) {
            sketcher.addEllipsoids(sound->innerShape, 1, 2.5F);
        }
        if (choice.outer || isHighlighted) {
            sketcher.addEllipsoids(sound->outerShape, 0.85F, 1.75F);
        }
        if (choice.direction) {
            sketcher.addDirection();
        }
        if (choice.splits || isHighlighted) {
            sketcher.addLabels();
        }
        if (choice.wavefronts && sound->isSpatialized && soundscape.propagation.hasDelay) {
            sketcher.addWavefronts(soundscape, up);
        }
    }
    if (choice.paths) {
        sketchPaths(soundscape.paths, soundscape.highlighted, camera, sketch);
    }
    return sketch;
}

Color colorOfSound(std::uint64_t id)
{
    constexpr std::array<std::array<float, 3>, 8> palette{{{1.00F, 0.76F, 0.20F},
                                                           {0.20F, 0.85F, 1.00F},
                                                           {1.00F, 0.42F, 0.62F},
                                                           {0.62F, 1.00F, 0.42F},
                                                           {0.76F, 0.58F, 1.00F},
                                                           {1.00F, 0.52F, 0.28F},
                                                           {0.35F, 1.00F, 0.80F},
                                                           {1.00F, 0.96F, 0.62F}}};
    const auto& [red, green, blue] = palette[(id - 1) % palette.size()];
    return {red, green, blue, 1};
}

std::string nameOf(const SoundStatus& sound)
{
    if (!sound.name.empty()) {
        return sound.owner.empty() ? sound.name : sound.owner + "." + sound.name;
    }
    const std::string file = sound.url.substr(sound.url.find_last_of("/\\") + 1);
    return file.empty() ? sound.node.type() + " " + std::to_string(sound.id) : file;
}

std::string nameOfChannel(const std::vector<Speaker>& channels, std::size_t index)
{
    constexpr std::array names{"L",  "R",  "C",  "LFE", "BL",  "BR",  "LC",  "RC",  "BC",
                               "SL", "SR", "TC", "TFL", "TFC", "TFR", "TBL", "TBC", "TBR"};
    const auto purpose =
        static_cast<std::size_t>(index < channels.size() ? channels[index] : Speaker::Unknown);
    return purpose < names.size() ? names[purpose] : std::to_string(index + 1);
}

} // namespace scenesound::core::view
