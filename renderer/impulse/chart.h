#pragma once

#include "renderer/map/canvas.h"

namespace scenesound::core {

/// A frame on a canvas that shows a range of two quantities, the second of them upwards.
class Chart {
public:
    using Point = Eigen::Vector2d;
    using Range = Eigen::AlignedBox2d;

    /// Draws its title, its border and the scale up its side.
    Chart(Canvas& canvas, const Frame& frame, const Range& range, const std::string& title);

    [[nodiscard]] Pixel toPixel(const Point& point) const;

    /// Writes under the frame.
    void label(double x, const std::string& text);

    /// Lines and labels at round values along the bottom.
    void drawBottomScale(const std::string& unit);

    // What lies outside the range is cut off.

    void drawCurve(std::span<const Point> points, const Pen& pen);
    void fillUnder(std::span<const Point> points, Colour colour);
    void drawMark(const Point& point, const Pen& pen);

private:
    void drawSideScale();

    Canvas& canvas_;
    Frame frame_;
    Range range_;
};

} // namespace scenesound::core
