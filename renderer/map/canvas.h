#pragma once

#include <Eigen/Geometry>

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

// Positions are in pixels, from the top left.

namespace scenesound::core {

using Pixel = Eigen::Vector2d;
using Frame = Eigen::AlignedBox2d;

struct Colour {
    std::uint32_t rgb = 0; ///< 0xRRGGBB.
    double opacity = 1;
};

struct Pen {
    std::optional<Colour> line = std::nullopt;
    std::optional<Colour> fill = std::nullopt;
    double width = 1;
    double dash = 0; ///< The length of dashes and gaps; 0 for a solid line.
};

struct Lettering {
    double size = 12;
    Colour colour = {};
    double anchor = 0; ///< The share of the text that lies left of its position.
    bool isBold = false;
    bool hasHalo = false;
};

struct Bitmap {
    int width = 0;
    int height = 0;
    std::vector<std::uint32_t> pixels; ///< 0xRRGGBB, row after row.
};

/// A picture in the making, on white.
class Canvas {
public:
    virtual ~Canvas() = default;

    /// Closed if it has more than two points.
    virtual void draw(std::span<const Pixel> points, const Pen& pen) = 0;
    virtual void draw(const Bitmap& bitmap, const Frame& frame) = 0;

    /// `position` is on the baseline. The text is UTF-8 without control characters.
    virtual void write(const std::string& text, const Pixel& position, const Lettering& style) = 0;

    /// Until it is called again, nothing is drawn outside the frame.
    virtual void clip(const std::optional<Frame>& frame) = 0;

    /// The bytes of the file.
    [[nodiscard]] virtual std::string finish() = 0;
};

// These throw an Error in a build without cairo.

std::unique_ptr<Canvas> createPngCanvas(int width, int height);
std::unique_ptr<Canvas> createSvgCanvas(int width, int height);

} // namespace scenesound::core
