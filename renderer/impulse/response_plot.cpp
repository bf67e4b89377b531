#include "renderer/impulse/response_plot.h"

#include "renderer/impulse/chart.h"
#include "renderer/map/map_style.h"

#include <algorithm>
#include <numeric>

namespace scenesound::core {
namespace {

constexpr int plotWidth = 1000;
constexpr int plotHeight = 720;

/// In decibels: the foot of the chart over time.
constexpr double lowestPlottedLevel = -80;

/// From red for the bass to violet for the treble.
constexpr std::array<std::uint32_t, bandCount> octaveColours{
    0xa6263c, 0xdf5339, 0xe8921a, 0x9aa51c, 0x2f9e55, 0x14969e, 0x2468c4, 0x7443b6};

constexpr Colour energyColour{0x8d97a8, 0.45};

using RoomFigure = std::optional<double> RoomFigures::*;

std::string shortNameOfOctave(std::size_t band)
{
    const int centre = nominalCentreOf(band);
    return centre < 1000 ? std::to_string(centre) : std::to_string(centre / 1000) + "k";
}

/// Steps of a millisecond, in decibels under the whole. Where several share a column, the highest
/// stands for them, so that no echo is lost.
std::vector<Chart::Point> outlineOfEnergy(const ImpulseResponse& response, double columns)
{
    const std::vector<double> energies = energiesOf(response.measuredChannels());
    const double whole = std::reduce(energies.begin(), energies.end());
    const std::ptrdiff_t frames = std::ssize(energies);
    const std::ptrdiff_t step = std::lround(response.rate / 1000);
    const std::ptrdiff_t column =
        step * std::lround(std::ceil(response.duration() * 1000 / columns));

    std::vector<Chart::Point> outline;
    for (std::ptrdiff_t start = 0; start < frames; start += column) {
        const std::ptrdiff_t end = std::min(start + column, frames);
        double highest = 0;
        for (std::ptrdiff_t first = start; first < end; first += step) {
            highest =
                std::max(highest, std::reduce(energies.begin() + first,
                                              energies.begin() + std::min(first + step, end)));
        }
        const double level = highest > 0 ? 10 * std::log10(highest / whole) : lowestPlottedLevel;
        outline.emplace_back(static_cast<double>(start) / response.rate, level);
        outline.emplace_back(static_cast<double>(end) / response.rate, level);
    }
    return outline;
}

std::vector<Chart::Point> pointsOfDecay(const DecayCurve& curve, double onset, double spacing)
{
    const std::vector<double>& levels = curve.levels();
    std::vector<Chart::Point> points;
    for (std::size_t index = 0; index < levels.size();
         index += 1 + static_cast<std::size_t>(spacing / curve.step())) {
        points.emplace_back(onset + static_cast<double>(index) * curve.step(), levels[index]);
        if (levels[index] < lowestPlottedLevel) {
            break;
        }
    }
    return points;
}

void drawKeyToOctaves(Canvas& canvas, Pixel corner)
{
    const auto addRow = [&](const std::string& text, const Pen& pen) {
        corner.y() += 21;
        canvas.draw(std::array<Pixel, 2>{corner, corner + Pixel(18, 0)}, pen);
        canvas.write(text, corner + Pixel(26, 4), {.size = 11.5, .colour = map_style::ink});
    };
    addRow("each ms", {.line = energyColour, .width = 10});
    corner.y() += 10;
    for (std::size_t band = 0; band < octaveColours.size(); ++band) {
        addRow(std::to_string(nominalCentreOf(band)) + " Hz",
               {.line = Colour{octaveColours[band]}, .width = 2});
    }
}

void drawResponseOverTime(Canvas& canvas, const Frame& frame, const ImpulseResponse& response,
                          const RoomMeasures& measures)
{
    const double length = std::max(response.duration(), 0.01);
    const double columns = frame.sizes().x();
    Chart chart(canvas, frame, {Chart::Point(0, lowestPlottedLevel), Chart::Point(length, 2)},
                "Energy, and what is still to come in each octave (dB under the whole)");
    chart.drawBottomScale("s");
    chart.fillUnder(outlineOfEnergy(response, columns), energyColour);

    for (std::size_t band = 0; band < octaveColours.size(); ++band) {
        chart.drawCurve(
            pointsOfDecay(measures.decays[band], measures.onset.value_or(0), 2 * length / columns),
            {.line = Colour{octaveColours[band]}, .width = 1.5});
    }
    drawKeyToOctaves(canvas, {frame.max().x() + 20, frame.min().y() - 12});
}

/// It holds 0 and all of the figures, and spans at least `leastSpan`.
Chart::Range rangeOfFigures(const RoomMeasures& measures, std::span<const RoomFigure> figures,
                            double leastSpan)
{
    double least = 0;
    double most = 0;
    for (const RoomFigures& band : measures.bands) {
        for (const RoomFigure figure : figures) {
            least = std::min(least, (band.*figure).value_or(0));
            most = std::max(most, (band.*figure).value_or(0));
        }
    }
    most = std::max(most, least + leastSpan);
    const double margin = (most - least) / 8;
    return {Chart::Point(-0.5, least < 0 ? least - margin : 0),
            Chart::Point(bandCount - 0.5, most + margin)};
}

/// The first figure is drawn solid, and a second one dashed and hollow.
void drawFiguresByOctave(Canvas& canvas, const Frame& frame, const RoomMeasures& measures,
                         const std::string& title, const std::vector<RoomFigure>& figures,
                         double leastSpan)
{
    Chart chart(canvas, frame, rangeOfFigures(measures, figures, leastSpan), title);
    for (std::size_t band = 0; band < measures.bands.size(); ++band) {
        chart.label(static_cast<double>(band), shortNameOfOctave(band));
    }
    canvas.write("Hz", {frame.center().x(), frame.max().y() + 35},
                 {.size = 11, .colour = map_style::faintInk, .anchor = 0.5});

    for (auto figure = figures.rbegin(); figure != figures.rend(); ++figure) {
        const bool isSolid = *figure == figures.front();
        std::vector<Chart::Point> points;
        for (std::size_t band = 0; band < measures.bands.size(); ++band) {
            if (const std::optional<double>& value = measures.bands[band].**figure) {
                points.emplace_back(static_cast<double>(band), *value);
            }
        }

        chart.drawCurve(points, {.line = map_style::faintInk, .dash = isSolid ? 0.0 : 3.0});
        for (const Chart::Point& point : points) {
            const Colour colour{octaveColours.at(static_cast<std::size_t>(point.x()))};
            chart.drawMark(point, {colour, isSolid ? colour : map_style::white, 1.5});
        }
    }
}

} // namespace

std::string drawResponsePlot(const ImpulseResponse& response, const RoomMeasures& measures,
                             const PlotSettings& settings)
{
    using map_style::asLabel;
    const auto canvas = settings.format == PictureFormat::Png
                            ? createPngCanvas(plotWidth, plotHeight)
                            : createSvgCanvas(plotWidth, plotHeight);

    canvas->write(asLabel(settings.title, 80), {64, 28},
                  {.size = 16, .colour = map_style::ink, .isBold = true});
    canvas->write(asLabel(settings.subtitle, 130), {64, 48}, {.colour = map_style::faintInk});
    drawResponseOverTime(*canvas, {Pixel(64, 88), Pixel(880, 420)}, response, measures);

    const auto panel = [](double column) {
        return Frame(Pixel(64 + 322 * column, 486), Pixel(330 + 322 * column, 672));
    };
    drawFiguresByOctave(*canvas, panel(0), measures, "RT60, and EDT dashed (s)",
                        {&RoomFigures::reverberationTime, &RoomFigures::earlyDecayTime}, 0.2);
    drawFiguresByOctave(*canvas, panel(1), measures, "C80 (dB)", {&RoomFigures::clarity}, 5);
    drawFiguresByOctave(*canvas, panel(2), measures, "Level (dB)", {&RoomFigures::level}, 5);
    return canvas->finish();
}

} // namespace scenesound::core
