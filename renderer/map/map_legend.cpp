#include "renderer/map/map_legend.h"

#include <array>

namespace scenesound::core {
namespace {

constexpr double barWidth = 18;
constexpr Lettering keyLettering{.size = 11.5, .colour = map_style::ink};

void drawLevelBar(Canvas& canvas, const Pixel& corner, int barHeight,
                  const map_style::LevelScale& scale)
{
    const double range = scale.top - scale.bottom;
    Bitmap bar{1, barHeight, {}};
    for (int row = 0; row < barHeight; ++row) {
        bar.pixels.push_back(scale.colourOf(scale.top - range * (row + 0.5) / barHeight));
    }
    const Frame frame(corner, corner + Pixel(barWidth, barHeight));
    canvas.draw(bar, frame);
    map_style::drawFrame(canvas, frame, {.line = map_style::faintInk, .width = 0.7});

    const int step = range > 35 ? 10 : 5;
    for (int level = static_cast<int>(scale.top) / step * step; level >= scale.bottom;
         level -= step) {
        const Pixel tick = corner + Pixel(barWidth, (scale.top - level) / range * barHeight);
        canvas.draw(std::array<Pixel, 2>{tick, tick + Pixel(4, 0)}, {.line = map_style::faintInk});
        canvas.write(std::string(level > 0 ? "+" : "").append(std::to_string(level)) + " dB",
                     tick + Pixel(10, 4), keyLettering);
    }
}

} // namespace

void drawLegend(Canvas& canvas, Pixel corner, const map_style::LevelScale& scale,
                MapShadows shadows)
{
    using namespace map_style;

    const bool hasShadows = shadows == MapShadows::Shown;
    canvas.write(hasShadows ? "Level, with shadows" : "Level", corner + Pixel(0, 10),
                 {.size = 12.5, .colour = ink, .isBold = true});
    if (hasShadows) {
        corner.y() += 16;
        canvas.write("at 500 Hz and 1 kHz", corner + Pixel(0, 10), keyLettering);
    }
    const int barHeight = hasShadows ? 132 : 150; // All must fit into the least map.
    drawLevelBar(canvas, corner + Pixel(0, 24), barHeight, scale);

    // Writes a row's text, and returns the middle of its symbol.
    corner.y() += barHeight + 23;
    const auto nextRow = [&](const char* text, double gap = 0) {
        corner.y() += 21 + gap;
        canvas.write(text, corner + Pixel(barWidth + 10, 4), keyLettering);
        return Pixel(corner + Pixel(barWidth / 2, 0));
    };
    const Pixel half(barWidth / 2, 0);
    const auto box = [&](const Pixel& middle) {
        return Frame(middle - half - Pixel(0, 6), middle + half + Pixel(0, 6));
    };
    const auto line = [&](const Pixel& middle) {
        return std::array<Pixel, 2>{middle - half, middle + half};
    };

    drawFrame(canvas, box(nextRow("silent")), {faintInk, silence, 0.7});
    drawSound(canvas, nextRow("Sound, playing", 10), true);
    drawSound(canvas, nextRow("Sound, not playing"), false);
    drawSplit(canvas, nextRow("channel of a clip"));
    canvas.draw(line(nextRow("outer ellipsoid")), outerPen);
    canvas.draw(line(nextRow("inner ellipsoid")), innerPen);
    canvas.draw(line(nextRow("one above or below")), shadowPen);
    drawListener(canvas, nextRow("listener", 10), {0, -1});
    drawViewpoint(canvas, nextRow("Viewpoint"), {0, -1});
    drawFrame(canvas, box(nextRow("shape's bounds")), shapePen);
    if (hasShadows) {
        drawFrame(canvas, box(nextRow("shape in the plane")), {.line = ink, .width = 1.2});
    }
}

} // namespace scenesound::core
