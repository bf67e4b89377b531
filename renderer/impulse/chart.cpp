#include "renderer/impulse/chart.h"

#include "renderer/map/map_style.h"
#include "scenegraph/diagnostics.h"

#include <array>

namespace scenesound::core {
namespace {

constexpr Pen chartGridPen{.line = Colour{0xdfe3e9}};

/// The round values within a range that are drawn at least `leastGap` pixels apart.
std::vector<double> ticksWithin(double least, double most, double pixels, double leastGap)
{
    const double step = map_style::roundStep((most - least) * leastGap / pixels);
    std::vector<double> ticks;
    for (auto count = std::lround(std::ceil(least / step));
         static_cast<double>(count) * step <= most; ++count) {
        ticks.push_back(static_cast<double>(count) * step);
    }
    return ticks;
}

} // namespace

Chart::Chart(Canvas& canvas, const Frame& frame, const Range& range, const std::string& title)
    : canvas_(canvas), frame_(frame), range_(range)
{
    canvas_.write(title, frame_.min() - Pixel(0, 10),
                  {.size = 12.5, .colour = map_style::ink, .isBold = true});
    drawSideScale();
    map_style::drawFrame(canvas_, frame_, {.line = map_style::faintInk});
}

Pixel Chart::toPixel(const Point& point) const
{
    const Point share = (point - range_.min()).cwiseQuotient(range_.sizes());
    return frame_.min() + Pixel(share.x(), 1 - share.y()).cwiseProduct(frame_.sizes());
}

void Chart::label(double x, const std::string& text)
{
    canvas_.write(text, toPixel({x, range_.min().y()}) + Pixel(0, 17),
                  {.size = 11, .colour = map_style::faintInk, .anchor = 0.5});
}

void Chart::drawBottomScale(const std::string& unit)
{
    for (const double x : ticksWithin(range_.min().x(), range_.max().x(), frame_.sizes().x(), 70)) {
        drawCurve(std::array{Point(x, range_.min().y()), Point(x, range_.max().y())}, chartGridPen);
        label(x, toText(x) + " " + unit);
    }
}

void Chart::drawSideScale()
{
    for (const double y : ticksWithin(range_.min().y(), range_.max().y(), frame_.sizes().y(), 24)) {
        const Point start(range_.min().x(), y);
        drawCurve(std::array{start, Point(range_.max().x(), y)}, chartGridPen);
        canvas_.write(toText(y), toPixel(start) + Pixel(-7, 4),
                      {.size = 11, .colour = map_style::faintInk, .anchor = 1});
    }
}

/// A piece at a time, since a canvas would close a longer line.
void Chart::drawCurve(std::span<const Point> points, const Pen& pen)
{
    canvas_.clip(frame_);
    for (std::size_t index = 1; index < points.size(); ++index) {
        canvas_.draw(std::array{toPixel(points[index - 1]), toPixel(points[index])}, pen);
    }
    canvas_.clip(std::nullopt);
}

void Chart::fillUnder(std::span<const Point> points, Colour colour)
{
    if (points.empty()) {
        return;
    }
    std::vector<Pixel> outline{toPixel({points.front().x(), range_.min().y()})};
    for (const Point& point : points) {
        outline.push_back(toPixel(point.cwiseMax(range_.min()).cwiseMin(range_.max())));
    }
    outline.emplace_back(outline.back().x(), frame_.max().y());
    canvas_.draw(outline, {.fill = colour});
}

void Chart::drawMark(const Point& point, const Pen& pen)
{
    const Pixel middle = toPixel(point);
    map_style::drawFrame(canvas_, {middle - Pixel(3.5, 3.5), middle + Pixel(3.5, 3.5)}, pen);
}

} // namespace scenesound::core
