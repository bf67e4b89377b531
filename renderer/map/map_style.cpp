#include "renderer/map/map_style.h"

#include "scenegraph/parsers/text_encoding.h"

#include <algorithm>
#include <array>
#include <numbers>

namespace scenesound::core::map_style {
namespace {

std::vector<Pixel> circle(const Pixel& centre, double radius)
{
    constexpr int corners = 24;
    std::vector<Pixel> points;
    for (int corner = 0; corner < corners; ++corner) {
        const double angle = 2 * std::numbers::pi * corner / corners;
        points.emplace_back(centre + radius * Pixel(std::cos(angle), std::sin(angle)));
    }
    return points;
}

/// One who looks straight up or down is a dot.
std::vector<Pixel> arrowhead(const Pixel& position, const Pixel& forward, double size)
{
    if (forward.isZero()) {
        return circle(position, size / 2);
    }
    const Pixel ahead = forward * size;
    const Pixel aside(-ahead.y() * 0.6, ahead.x() * 0.6);
    return {position + ahead, position - ahead * 0.6 + aside, position - ahead * 0.25,
            position - ahead * 0.6 - aside};
}

} // namespace

LevelScale::LevelScale(std::span<const float> decibels)
{
    constexpr double step = 5;
    constexpr double widestRange = 60;
    for (const float level : decibels) {
        if (std::isfinite(level)) {
            top = std::max(top, std::ceil(level / step - 0.01) * step);
            bottom = std::min(bottom, std::floor(level / step + 0.01) * step);
        }
    }
    bottom = std::max(bottom, top - widestRange);
}

/// The colours grow steadily darker, so that they keep their order in grey and to any eye.
std::uint32_t LevelScale::colourOf(double decibels) const
{
    constexpr std::array<std::uint32_t, 5> stops{0xfff3bf, 0xfdc86b, 0xf58f4c, 0xdf5359, 0xa62c74};
    if (!std::isfinite(decibels)) {
        return silence.rgb;
    }

    const double place =
        std::clamp((decibels - bottom) / (top - bottom), 0.0, 1.0) * (stops.size() - 1);
    const std::size_t first = std::min(static_cast<std::size_t>(place), stops.size() - 2);
    std::uint32_t colour = 0;
    for (const int shift : {16, 8, 0}) {
        const double part =
            std::lerp(stops.at(first) >> shift & 0xff, stops.at(first + 1) >> shift & 0xff,
                      place - static_cast<double>(first));
        colour |= static_cast<std::uint32_t>(std::lround(part)) << shift;
    }
    return colour;
}

void drawSound(Canvas& canvas, const Pixel& position, bool isPlaying)
{
    canvas.draw(circle(position, 4.5), {isPlaying ? white : ink, isPlaying ? ink : white, 1.5});
}

void drawSplit(Canvas& canvas, const Pixel& position)
{
    drawFrame(canvas, {position - Pixel(3.5, 3.5), position + Pixel(3.5, 3.5)}, {white, ink, 1.2});
}

void drawViewpoint(Canvas& canvas, const Pixel& position, const Pixel& forward)
{
    canvas.draw(arrowhead(position, forward, 8), {blue, white, 1.3});
}

void drawListener(Canvas& canvas, const Pixel& position, const Pixel& forward)
{
    canvas.draw(arrowhead(position, forward, 11), {white, blue, 1.3});
}

void drawFrame(Canvas& canvas, const Frame& frame, const Pen& pen)
{
    canvas.draw(std::array<Pixel, 4>{frame.min(), frame.corner(Frame::BottomRight), frame.max(),
                                     frame.corner(Frame::TopLeft)},
                pen);
}

double roundStep(double least)
{
    const double power = std::pow(10, std::floor(std::log10(least)));
    for (const double factor : {1, 2, 5}) {
        if (power * factor >= least) {
            return power * factor;
        }
    }
    return power * 10;
}

std::string asLabel(std::string_view text, std::size_t longest)
{
    // The spaces keep the text from being taken for UTF-16.
    std::string label = std::string("  ").append(text);
    std::ranges::replace_if(
        label, [](unsigned char byte) { return byte < ' ' || byte == 0x7f; }, ' ');
    label = toUtf8(std::move(label)).substr(2);

    // XML and cairo refuse U+FFFE and U+FFFF.
    for (const std::string_view refused : {"\xef\xbf\xbe", "\xef\xbf\xbf"}) {
        for (std::size_t at = label.find(refused); at != std::string::npos;
             at = label.find(refused, at)) {
            label.replace(at, refused.size(), "\uFFFD");
        }
    }

    if (label.size() <= longest) {
        return label;
    }
    while ((static_cast<unsigned char>(label[longest]) & 0xc0) == 0x80) {
        --longest;
    }
    return label.substr(0, longest) + "\u2026";
}

} // namespace scenesound::core::map_style
