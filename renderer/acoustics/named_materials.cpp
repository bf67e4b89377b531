#include "renderer/acoustics/material.h"

#include "scenegraph/text.h"

#include <array>

namespace scenesound::core {
namespace {

using BandTable = std::array<float, bandCount>;

// How much surfaces scatter.
constexpr BandTable smoothSurface{0.02F, 0.03F, 0.04F, 0.05F, 0.06F, 0.08F, 0.1F, 0.12F};
constexpr BandTable unevenSurface{0.05F, 0.1F, 0.15F, 0.2F, 0.3F, 0.4F, 0.5F, 0.6F};
constexpr BandTable brokenSurface{0.2F, 0.3F, 0.4F, 0.5F, 0.6F, 0.7F, 0.75F, 0.8F};

// What partitions take of the sound that passes through, in decibels.
constexpr BandTable heavyWallLoss{32, 36, 41, 47, 53, 58, 63, 67};
constexpr BandTable plainWallLoss{20, 26, 32, 38, 43, 48, 53, 58};
constexpr BandTable panelLoss{12, 16, 20, 24, 28, 32, 36, 40};
constexpr BandTable clothLoss{3, 3, 4, 6, 8, 10, 13, 16};

struct MaterialRow {
    std::string_view name;
    BandTable absorbedPercent;
    const BandTable& scattering;
    const BandTable& loss;
};

/// Round figures, typical of each kind.
constexpr std::array materialRows{
    MaterialRow{"default", {15, 17, 18, 20, 22, 25, 28, 30}, unevenSurface, plainWallLoss},
    MaterialRow{"acoustic-tile", {30, 50, 65, 70, 80, 80, 75, 70}, smoothSurface, panelLoss},
    MaterialRow{"audience", {45, 60, 74, 85, 90, 90, 85, 80}, brokenSurface, panelLoss},
    MaterialRow{"brick", {3, 3, 3, 3, 4, 5, 7, 8}, unevenSurface, heavyWallLoss},
    MaterialRow{"carpet", {2, 5, 10, 25, 45, 60, 65, 65}, smoothSurface, plainWallLoss},
    MaterialRow{"concrete", {1, 1, 1, 2, 2, 2, 3, 3}, smoothSurface, heavyWallLoss},
    MaterialRow{"curtain", {10, 14, 35, 55, 70, 70, 65, 65}, unevenSurface, clothLoss},
    MaterialRow{"door", {14, 14, 10, 6, 8, 10, 10, 10}, smoothSurface, panelLoss},
    MaterialRow{"foliage", {5, 5, 10, 20, 30, 45, 60, 70}, brokenSurface, clothLoss},
    MaterialRow{"glass", {30, 30, 20, 15, 10, 7, 4, 4}, smoothSurface, panelLoss},
    MaterialRow{"grass", {6, 11, 26, 60, 70, 90, 95, 95}, unevenSurface, heavyWallLoss},
    MaterialRow{"gravel", {15, 25, 60, 65, 70, 75, 80, 80}, brokenSurface, heavyWallLoss},
    MaterialRow{"marble", {1, 1, 1, 1, 1, 2, 2, 2}, smoothSurface, heavyWallLoss},
    MaterialRow{"metal", {10, 10, 8, 5, 4, 3, 3, 3}, smoothSurface, panelLoss},
    MaterialRow{"parquet", {4, 4, 4, 7, 6, 6, 7, 7}, smoothSurface, plainWallLoss},
    MaterialRow{"plaster", {14, 14, 10, 6, 5, 4, 4, 4}, smoothSurface, plainWallLoss},
    MaterialRow{"seats", {35, 49, 66, 80, 85, 82, 70, 70}, brokenSurface, panelLoss},
    MaterialRow{"water", {1, 1, 1, 1, 1, 2, 3, 3}, smoothSurface, heavyWallLoss},
    MaterialRow{"wood", {28, 28, 22, 17, 10, 10, 11, 11}, unevenSurface, panelLoss}};

Material materialIn(const MaterialRow& row)
{
    const Bands loss(row.loss.data());
    return {Bands(row.absorbedPercent.data()) / 100, Bands(row.scattering.data()),
            Eigen::pow(10.0F, -loss / 10)};
}

} // namespace

Material Material::standard()
{
    static const Material material = materialIn(materialRows.front());
    return material;
}

std::optional<Material> Material::named(std::string_view name)
{
    const auto* row = std::ranges::find(materialRows, name, &MaterialRow::name);
    return row != materialRows.end() ? std::optional(materialIn(*row)) : std::nullopt;
}

std::string Material::names()
{
    std::string list;
    for (const MaterialRow& row : materialRows) {
        appendToList(list, row.name);
    }
    return list;
}

} // namespace scenesound::core
