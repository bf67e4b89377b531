#include "shading.h"

#include <algorithm>
#include <atomic>
#include <thread>

namespace raytracer {

namespace {

/// A ray that matters less to its pixel than this is not followed.
constexpr double leastWeight = 0.01;

/// Of the surfaces that one ray passes or bounces off.
constexpr int mostLayers = 16;

class Shader {
public:
    Shader(const Surfaces& surfaces, const Looks& looks) : surfaces_(surfaces), looks_(looks) {}

    [[nodiscard]] Color trace(const Ray& ray, double weight = 1, int layers = mostLayers) const
    {
        const std::optional<Hit> hit = surfaces_.intersect(ray);
        if (!hit || layers == 0) {
            return looks_.sky.colorTowards(ray.direction);
        }

        const Material& material = looks_.materials[hit->surface];
        const double clear = hit->isCulled ? 1 : material.transparency;
        Color color;
        if (weight * clear > leastWeight) {
            color =
                trace({leaving(ray, *hit, -1), ray.direction}, weight * clear, layers - 1) * clear;
        }
        if (clear == 1) {
            return color;
        }

        Color own = shade(ray, *hit, material);
        const Color mirror = material.specularColor * (material.shininess * material.shininess);
        if (const double share = weight * std::max({mirror.x, mirror.y, mirror.z});
            share > leastWeight) {
            const Vec3 reflected =
                ray.direction - hit->normal * (2 * dot(ray.direction, hit->normal));
            own = own + mirror * trace({leaving(ray, *hit, 1), reflected}, share, layers - 1);
        }
        return color + own * (1 - clear);
    }

private:
    /// Just off the surface, so that a new ray does not hit it again: 1 is in front, -1 behind.
    static Vec3 leaving(const Ray& ray, const Hit& hit, double side)
    {
        const Vec3 point = ray.origin + ray.direction * hit.distance;
        return point + hit.faceNormal * (side * 1e-5 * (length(point) + hit.distance));
    }

    /// The share of a light that comes through all that is in its way.
    [[nodiscard]] double transmission(Ray ray) const
    {
        double share = 1;
        for (int layer = 0; layer < mostLayers && share > leastWeight; ++layer) {
            const std::optional<Hit> hit = surfaces_.intersect(ray);
            if (!hit) {
                break;
            }

            // What glows by itself is most likely the lamp, or a backdrop.
            const Material& material = looks_.materials[hit->surface];
            const bool isLamp = length(material.emissiveColor) > length(material.diffuseColor);
            share *= isLamp || hit->isCulled ? 1 : material.transparency;
            ray = {leaving(ray, *hit, -1), ray.direction, ray.reach - hit->distance};
        }
        return share;
    }

    [[nodiscard]] Color shade(const Ray& ray, const Hit& hit, const Material& material) const
    {
        if (!material.isLit) {
            return hit.color.value_or(material.emissiveColor);
        }

        Color color = material.emissiveColor;
        for (const Light& light : looks_.lights) {
            if (hit.place >= light.scopeBegin && hit.place < light.scopeEnd) {
                color = color + light.color * reflectedFrom(light, ray, hit, material);
            }
        }
        return color;
    }

    [[nodiscard]] Color reflectedFrom(const Light& light, const Ray& ray, const Hit& hit,
                                      const Material& material) const
    {
        Ray toLight{leaving(ray, hit, 1), light.direction * -1};
        double strength = 1;
        if (light.location) {
            toLight.direction = normalized(*light.location - toLight.origin);
            toLight.reach = length(*light.location - toLight.origin);

            const double angle =
                std::acos(std::clamp(-dot(toLight.direction, light.direction), -1.0, 1.0));
            if (toLight.reach > light.radius || angle >= light.cutOffAngle) {
                return {};
            }
            if (angle > light.beamWidth) {
                strength = (light.cutOffAngle - angle) / (light.cutOffAngle - light.beamWidth);
            }
            strength /= std::max(
                dot(light.attenuation, {1, toLight.reach, toLight.reach * toLight.reach}), 1.0);
        }

        const Color diffuse = hit.color.value_or(material.diffuseColor);
        Color color = diffuse * (light.ambientIntensity * material.ambientIntensity);
        if (const double facing = dot(hit.normal, toLight.direction);
            facing > 0 && light.intensity > 0) {
            const double aligned =
                std::max(dot(hit.normal, normalized(toLight.direction - ray.direction)), 0.0);
            const Color direct = diffuse * facing + material.specularColor *
                                                        std::pow(aligned, 128 * material.shininess);
            color = color + direct * (light.intensity * transmission(toLight));
        }
        return color * strength;
    }

    const Surfaces& surfaces_;
    const Looks& looks_;
};

std::uint8_t toByte(double value)
{
    return value > 0 ? static_cast<std::uint8_t>(std::lround(255 * std::min(value, 1.0))) : 0;
}

void paintRow(const Shader& shader, const Looks& looks, int row, Picture& picture)
{
    // Four rays a pixel, on a grid that is turned so that edges of any slope are smoothed.
    constexpr std::array<std::array<double, 2>, 4> offsets{
        {{0.375, 0.125}, {0.875, 0.375}, {0.625, 0.875}, {0.125, 0.625}}};

    // The field of view is that of the shorter side.
    const auto& [position, forward, up] = looks.camera;
    const double pixelSize =
        2 * std::tan(looks.fieldOfView / 2) / std::min(picture.width, picture.height);
    const Vec3 right = cross(forward, up);

    auto pixel = picture.pixels.begin() + static_cast<std::ptrdiff_t>(row) * picture.width;
    for (int column = 0; column < picture.width; ++column) {
        Color sum;
        for (const auto& [across, down] : offsets) {
            const Vec3 aim = forward +
                             right * (pixelSize * (column + across - picture.width / 2.0)) -
                             up * (pixelSize * (row + down - picture.height / 2.0));
            sum = sum + shader.trace({position, normalized(aim)}) * (1.0 / offsets.size());
        }
        *pixel++ = {toByte(sum.x), toByte(sum.y), toByte(sum.z)};
    }
}

} // namespace

void paint(const Surfaces& surfaces, const Looks& looks, Picture& picture)
{
    picture.pixels.resize(static_cast<std::size_t>(picture.width) *
                          static_cast<std::size_t>(picture.height));

    const Shader shader(surfaces, looks);
    std::atomic<int> nextRow = 0;
    std::vector<std::jthread> threads(std::max(std::thread::hardware_concurrency(), 1U));
    for (std::jthread& thread : threads) {
        thread = std::jthread([&] {
            for (int row = nextRow++; row < picture.height; row = nextRow++) {
                paintRow(shader, looks, row, picture);
            }
        });
    }
}

} // namespace raytracer
