#pragma once

#include "scenegraph/field_value.h"

#include <filesystem>
#include <optional>

namespace scenesound::core::view {

/// Pixels of red, green, blue and alpha, from the bottom row up.
struct Image {
    static constexpr std::size_t bytesPerPixel = 4;

    enum class Alpha : std::uint8_t { None, Cutout, Blended };

    Image() = default;
    Image(int columns, int rows);

    /// Finds out `alpha`, and multiplies the colours by it, so that those of clear pixels do not
    /// bleed when it is filtered.
    void premultiply();

    int width = 0;
    int height = 0;
    std::vector<std::uint8_t> bytes;
    bool isGrey = false;
    Alpha alpha = Alpha::None;
};

/// From an SFImage, premultiplied. None if it is empty, or has too few pixels.
std::optional<Image> imageOf(const Integers& field);

/// Without its alpha. The file appears whole or not at all. Throws an Error.
void writePng(const Image& image, const std::filesystem::path& file);

} // namespace scenesound::core::view
